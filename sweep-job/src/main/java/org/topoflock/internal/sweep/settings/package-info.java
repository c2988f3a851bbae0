/** How a sweep wants each of its runs simulated. */
@NullMarked
package org.topoflock.internal.sweep.settings;

import org.jspecify.annotations.NullMarked;
