/**
 * The linear stability of the exact solutions: which waves grow on them, how fast, and how long the
 * noise of N particles takes to end them. docs/stability.md has the equations.
 */
@NullMarked
package org.topoflock.internal.stability;

import org.jspecify.annotations.NullMarked;
