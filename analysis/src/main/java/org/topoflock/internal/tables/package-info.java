/** Lays statistics out as tables, and writes them as CSV, Parquet, LaTeX and text. */
@NullMarked
package org.topoflock.internal.tables;

import org.jspecify.annotations.NullMarked;
