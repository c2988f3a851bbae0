/** Connects the Parquet library to a folder's files, without Hadoop's settings. */
@NullMarked
package org.topoflock.internal.store.parquet;

import org.jspecify.annotations.NullMarked;
