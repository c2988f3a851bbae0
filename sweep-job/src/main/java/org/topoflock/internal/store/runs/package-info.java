/** Finished runs as Parquet files: their columns, and how they are written and checked. */
@NullMarked
package org.topoflock.internal.store.runs;

import org.jspecify.annotations.NullMarked;
