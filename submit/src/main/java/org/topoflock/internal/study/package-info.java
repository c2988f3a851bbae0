/** A configuration file, read whole. */
@NullMarked
package org.topoflock.internal.study;

import org.jspecify.annotations.NullMarked;
