package org.topoflock.internal.tables;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Iterator;
import java.util.Locale;

/** The files in which every table is written. Rows are streamed, and the stream is left open. */
public enum Format {
  CSV,
  PARQUET,
  TEX;

  public String fileName(Heading heading) {
    return heading.name() + "." + name().toLowerCase(Locale.ROOT);
  }

  public void write(Heading heading, Iterator<Row> rows, OutputStream out) throws IOException {
    switch (this) {
      case CSV -> CsvFormat.write(heading, rows, text(out));
      case PARQUET -> ParquetFormat.write(heading, rows, out);
      case TEX -> LatexFormat.write(heading, rows, text(out));
    }
  }

  private static Writer text(OutputStream out) {
    return new BufferedWriter(new OutputStreamWriter(out, UTF_8));
  }
}
