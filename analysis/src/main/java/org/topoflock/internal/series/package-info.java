/** Each indicator against time, over the runs of a point. */
@NullMarked
package org.topoflock.internal.series;

import org.jspecify.annotations.NullMarked;
