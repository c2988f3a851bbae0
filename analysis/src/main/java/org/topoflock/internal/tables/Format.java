package org.topoflock.internal.tables;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;

/**
 * The file formats in which every table is written. Executors render a table's rows in parts, in
 * parallel, and the driver joins the parts into one file.
 */
public enum Format {
  CSV,
  PARQUET,
  TEX;

  public String fileName(String table) {
    return table + "." + name().toLowerCase(Locale.ROOT);
  }

  /** Renders some consecutive rows. */
  public byte[] part(TableSchema schema, List<Row> rows) {
    return switch (this) {
      case CSV -> CsvFormat.part(schema, rows).getBytes(UTF_8);
      case PARQUET -> ParquetFormat.part(schema, rows);
      case TEX -> LatexFormat.part(schema, rows).getBytes(UTF_8);
    };
  }

  /** Writes a whole file, and leaves the stream open. CSV has no place for the settings. */
  public void join(TableSchema schema, String settings, Iterator<byte[]> parts, OutputStream out)
      throws IOException {
    switch (this) {
      case CSV -> joinText(CsvFormat.header(schema), parts, "", out);
      case PARQUET -> ParquetFormat.join(schema, settings, parts, out);
      case TEX -> joinText(LatexFormat.opening(schema, settings), parts, LatexFormat.CLOSING, out);
    }
  }

  private static void joinText(
      String opening, Iterator<byte[]> parts, String closing, OutputStream out) throws IOException {
    out.write(opening.getBytes(UTF_8));
    while (parts.hasNext()) {
      out.write(parts.next());
    }
    out.write(closing.getBytes(UTF_8));
  }
}
