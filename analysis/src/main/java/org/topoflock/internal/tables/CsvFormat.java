package org.topoflock.internal.tables;

import java.io.IOException;
import java.io.Writer;
import java.util.Iterator;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;

/** A table's fields as CSV, with every digit. */
final class CsvFormat {
  private static final CSVFormat FORMAT =
      CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();

  /** Text that a spreadsheet would run as a formula; a negative number is not. */
  private static final Pattern FORMULA = Pattern.compile("^(?!-[0-9.]+$)[-=+@\\t\\r]");

  private CsvFormat() {}

  static void write(Heading heading, Iterator<Row> rows, Writer out) throws IOException {
    CSVPrinter printer = new CSVPrinter(out, FORMAT);
    printer.printRecord(heading.fields().stream().map(Heading.Field::name));
    while (rows.hasNext()) {
      for (Object value : rows.next().values()) {
        printer.print(inert(value));
      }
      printer.println();
    }
    printer.flush();
  }

  private static @Nullable Object inert(@Nullable Object value) {
    return value instanceof String text && FORMULA.matcher(text).find() ? "'" + text : value;
  }
}
