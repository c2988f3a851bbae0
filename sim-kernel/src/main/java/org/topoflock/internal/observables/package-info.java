/** The built-in observables. Each has a line in {@code META-INF/services}. */
@NullMarked
package org.topoflock.internal.observables;

import org.jspecify.annotations.NullMarked;
