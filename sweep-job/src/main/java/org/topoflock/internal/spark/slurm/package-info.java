/** Spark on the nodes of a Slurm job, with no master and no workers. */
@NullMarked
package org.topoflock.internal.spark.slurm;

import org.jspecify.annotations.NullMarked;
