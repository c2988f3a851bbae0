package org.topoflock.internal.tables;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.topoflock.internal.store.parquet.ParquetIo;
import org.topoflock.internal.tables.Heading.Field;

/** A table's fields as one Parquet file. */
final class ParquetFormat {
  /** The key in the footer's metadata that holds the text of settings.conf. */
  private static final String SETTINGS = "topoflock.settings";

  private ParquetFormat() {}

  /** A small Parquet file, whose row group {@link #join} copies without decoding it. */
  static byte[] part(Heading heading, List<Row> rows) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (ParquetWriter<Row> writer =
        ParquetIo.<Row>writer(
                out, schema(heading), (row, record) -> emit(heading.fields(), row, record))
            .withSizeStatisticsEnabled(false)
            .build()) {
      for (Row row : rows) {
        writer.write(row);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  static void join(Heading heading, String settings, Iterator<byte[]> parts, OutputStream out)
      throws IOException {
    ParquetIo.join(schema(heading), parts, Map.of(SETTINGS, settings), out);
  }

  private static MessageType schema(Heading heading) {
    return new MessageType(
        heading.name(),
        heading.fields().stream().map(field -> field.type().optional(field.name())).toList());
  }

  private static void emit(List<Field> fields, Row row, RecordConsumer record) {
    for (int i = 0; i < fields.size(); i++) {
      fields.get(i).type().write(record, fields.get(i).name(), i, row.values().get(i));
    }
  }
}
