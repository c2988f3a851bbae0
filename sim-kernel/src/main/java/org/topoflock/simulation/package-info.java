/** Runs one simulation. Later releases keep what the manual shows of this package. */
@NullMarked
package org.topoflock.simulation;

import org.jspecify.annotations.NullMarked;
