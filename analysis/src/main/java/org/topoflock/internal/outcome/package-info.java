/** Reads the series of one run as a path of states, with its times and rates. */
@NullMarked
package org.topoflock.internal.outcome;

import org.jspecify.annotations.NullMarked;
