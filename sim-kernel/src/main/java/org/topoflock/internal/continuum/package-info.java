/** The model at N = ∞: the kinetic and the macroscopic equations, by Fourier methods. */
@NullMarked
package org.topoflock.internal.continuum;

import org.jspecify.annotations.NullMarked;
