/** The engine for GPUs, on Aparapi. */
@NullMarked
package org.topoflock.internal.opencl;

import org.jspecify.annotations.NullMarked;
