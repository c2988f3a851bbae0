/** Timing of the engines. */
@NullMarked
package org.topoflock.internal.bench;

import org.jspecify.annotations.NullMarked;
