package org.topoflock.internal.tables;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.topoflock.internal.store.parquet.ParquetIo;
import org.topoflock.internal.tables.Heading.Field;

/** A table's fields as one Parquet file. */
final class ParquetFormat {
  private ParquetFormat() {}

  static void write(Heading heading, Iterator<Row> rows, OutputStream out) throws IOException {
    List<Field> fields = heading.fields();
    MessageType schema =
        new MessageType(
            heading.name(),
            fields.stream().map(field -> field.type().optional(field.name())).toList());
    try (ParquetWriter<Row> writer =
        ParquetIo.<Row>writer(out, schema, (row, record) -> emit(fields, row, record)).build()) {
      while (rows.hasNext()) {
        writer.write(rows.next());
      }
    }
  }

  private static void emit(List<Field> fields, Row row, RecordConsumer record) {
    for (int i = 0; i < fields.size(); i++) {
      fields.get(i).type().write(record, fields.get(i).name(), i, row.values().get(i));
    }
  }
}
