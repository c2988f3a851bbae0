/** The counter-based randomness that every engine shares. */
@NullMarked
package org.topoflock.internal.noise;

import org.jspecify.annotations.NullMarked;
