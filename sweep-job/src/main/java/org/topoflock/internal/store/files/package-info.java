/** A folder on any file system, in which a file appears whole or not at all. */
@NullMarked
package org.topoflock.internal.store.files;

import org.jspecify.annotations.NullMarked;
