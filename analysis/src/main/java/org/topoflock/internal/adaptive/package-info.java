/**
 * Spends simulation where it counts: ends settled runs, and adds seeds where intervals are wide.
 */
@NullMarked
package org.topoflock.internal.adaptive;

import org.jspecify.annotations.NullMarked;
