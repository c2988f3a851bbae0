package org.topoflock.internal.tables;

import java.io.Serializable;
import java.util.List;
import org.topoflock.internal.store.parquet.ColumnType;

/**
 * All of a table but its rows.
 *
 * @param name the stem of its files
 * @param fields what CSV and Parquet hold
 * @param columns what people are shown
 */
public record TableSchema(
    String name, String title, String caption, List<Field> fields, List<Column> columns)
    implements Serializable {

  /** Where a column is shown. */
  public enum Prominence {
    /** Tells the points apart. These columns come first. */
    COORDINATE,
    ALWAYS,
    /** Shown in LaTeX and the report, but not in a terminal, which is too narrow. */
    ON_PAPER,
    /** The same, and the notes that a terminal leaves out are about this column. */
    ON_PAPER_WITH_NOTES,
    UNLESS_ALL_ZERO
  }

  /** A stored column. */
  public record Field(String name, ColumnType type) implements Serializable {}

  /** A shown column, which may join several fields, as an estimate joins its bounds. */
  public record Column(String header, boolean numeric, Prominence prominence)
      implements Serializable {}
}
