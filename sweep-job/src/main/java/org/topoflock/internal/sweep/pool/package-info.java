/** How the runs in one JVM share its cores and its OpenCL devices. */
@NullMarked
package org.topoflock.internal.sweep.pool;

import org.jspecify.annotations.NullMarked;
