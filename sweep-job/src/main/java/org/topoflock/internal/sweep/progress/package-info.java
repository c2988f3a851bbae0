/** Estimates the work in a run, and adds up a sweep's progress. */
@NullMarked
package org.topoflock.internal.sweep.progress;

import org.jspecify.annotations.NullMarked;
