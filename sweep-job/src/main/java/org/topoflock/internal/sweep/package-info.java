/** Turns a list of runs into files in a store, one Spark task a run. */
@NullMarked
package org.topoflock.internal.sweep;

import org.jspecify.annotations.NullMarked;
