/** The engine for CPUs, on the Vector API. */
@NullMarked
package org.topoflock.internal.simd;

import org.jspecify.annotations.NullMarked;
