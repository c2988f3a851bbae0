/** Pools the outcomes of runs into statistics for each point and between points. */
@NullMarked
package org.topoflock.internal.ensemble;

import org.jspecify.annotations.NullMarked;
