/** The measurements that turn particles into a sample. */
@NullMarked
package org.topoflock.internal.indicators;

import org.jspecify.annotations.NullMarked;
