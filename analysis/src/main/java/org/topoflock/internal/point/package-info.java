/** The points of a sweep: where each lies, and which of its runs are lacking. */
@NullMarked
package org.topoflock.internal.point;

import org.jspecify.annotations.NullMarked;
