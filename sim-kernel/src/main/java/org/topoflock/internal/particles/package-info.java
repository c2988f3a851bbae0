/** The solver that follows every particle, with any of the engines. */
@NullMarked
package org.topoflock.internal.particles;

import org.jspecify.annotations.NullMarked;
