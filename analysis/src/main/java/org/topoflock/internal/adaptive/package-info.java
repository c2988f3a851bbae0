/** Adaptive sampling: stops runs that have settled, and adds seeds where intervals are wide. */
@NullMarked
package org.topoflock.internal.adaptive;

import org.jspecify.annotations.NullMarked;
