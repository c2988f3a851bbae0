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
import org.topoflock.internal.tables.TableSchema.Field;

/** A table's fields as one Parquet file. */
final class ParquetFormat {
  /** The key in the footer's metadata that holds the text of settings.conf. */
  private static final String SETTINGS = "topoflock.settings";

  private ParquetFormat() {}

  /** A small Parquet file, whose row group {@link #join} copies without decoding it. */
  static byte[] part(TableSchema schema, List<Row> rows) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (ParquetWriter<Row> writer =
        ParquetIo.<Row>writer(
                out, messageType(schema), (row, record) -> emit(schema.fields(), row, record))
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

  static void join(TableSchema schema, String settings, Iterator<byte[]> parts, OutputStream out)
      throws IOException {
    ParquetIo.join(messageType(schema), parts, Map.of(SETTINGS, settings), out);
  }

  private static MessageType messageType(TableSchema schema) {
    return new MessageType(
        schema.name(),
        schema.fields().stream().map(field -> field.type().optional(field.name())).toList());
  }

  private static void emit(List<Field> fields, Row row, RecordConsumer record) {
    for (int i = 0; i < fields.size(); i++) {
      fields.get(i).type().write(record, fields.get(i).name(), i, row.values().get(i));
    }
  }
}
