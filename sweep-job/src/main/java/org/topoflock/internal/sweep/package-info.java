/**
 * The driver's side of a sweep: it orders the runs, makes a Spark task of each, and adds up
 * progress.
 */
@NullMarked
package org.topoflock.internal.sweep;

import org.jspecify.annotations.NullMarked;
