/** Finds users' own classes, and takes the measurements that they define. */
@NullMarked
package org.topoflock.internal.extension;

import org.jspecify.annotations.NullMarked;
