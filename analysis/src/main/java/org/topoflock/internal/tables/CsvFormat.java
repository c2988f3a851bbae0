package org.topoflock.internal.tables;

import java.util.List;
import java.util.Objects;
import org.topoflock.internal.input.CsvLine;

/** A table's fields as CSV, with every digit. */
final class CsvFormat {
  private CsvFormat() {}

  static String header(TableSchema schema) {
    return CsvLine.of(schema.fields().stream().map(TableSchema.Field::name));
  }

  static String part(TableSchema schema, List<Row> rows) {
    StringBuilder text = new StringBuilder();
    String[] cells = new String[schema.fields().size()];
    Row above = null;
    for (Row row : rows) {
      for (int i = 0; i < cells.length; i++) {
        Object value = row.values().get(i);
        // Most cells repeat the one above, and printing a double is slow.
        if (above == null || !Objects.equals(value, above.values().get(i))) {
          cells[i] = CsvLine.cell(value instanceof String words ? CsvLine.inert(words) : value);
        }
        text.append(cells[i]).append(i + 1 < cells.length ? ',' : '\n');
      }
      above = row;
    }
    return text.toString();
  }
}
