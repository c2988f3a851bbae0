/** Submitting a sweep as a Slurm job. */
@NullMarked
package org.topoflock.internal.cli.slurm;

import org.jspecify.annotations.NullMarked;
