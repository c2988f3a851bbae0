/** Records the particles of a run, and writes them out for viewers. */
@NullMarked
package org.topoflock.internal.snapshot;

import org.jspecify.annotations.NullMarked;
