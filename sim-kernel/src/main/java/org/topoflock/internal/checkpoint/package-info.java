/** The stored form of an unfinished run. */
@NullMarked
package org.topoflock.internal.checkpoint;

import org.jspecify.annotations.NullMarked;
