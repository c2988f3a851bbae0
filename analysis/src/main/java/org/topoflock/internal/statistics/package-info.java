/** Estimators and their 95% intervals, with no knowledge of the model. NaN means undefined. */
@NullMarked
package org.topoflock.internal.statistics;

import org.jspecify.annotations.NullMarked;
