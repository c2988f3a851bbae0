package org.topoflock.internal.tables;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.topoflock.internal.store.ParquetIo;
import org.topoflock.internal.tables.Heading.Field;

/** A table's fields as one Parquet file. */
final class ParquetFormat {
  private ParquetFormat() {}

  static void write(Heading heading, Iterator<Row> rows, OutputStream out) throws IOException {
    List<Field> fields = heading.fields();
    MessageType schema =
        new MessageType(heading.name(), fields.stream().map(ParquetFormat::typeOf).toList());
    try (ParquetWriter<Row> writer =
        ParquetIo.<Row>writer(out, schema, (row, record) -> emit(fields, row, record)).build()) {
      while (rows.hasNext()) {
        writer.write(rows.next());
      }
    }
  }

  private static void emit(List<Field> fields, Row row, RecordConsumer record) {
    for (int i = 0; i < fields.size(); i++) {
      Object value = row.values().get(i);
      if (value != null) {
        record.startField(fields.get(i).name(), i);
        switch (fields.get(i).type()) {
          case TEXT -> record.addBinary(Binary.fromString((String) value));
          case WHOLE -> record.addLong((Long) value);
          case REAL -> record.addDouble((Double) value);
          case FLAG -> record.addBoolean((Boolean) value);
        }
        record.endField(fields.get(i).name(), i);
      }
    }
  }

  private static Type typeOf(Field field) {
    return switch (field.type()) {
      case TEXT ->
          Types.optional(PrimitiveTypeName.BINARY)
              .as(LogicalTypeAnnotation.stringType())
              .named(field.name());
      case WHOLE -> Types.optional(PrimitiveTypeName.INT64).named(field.name());
      case REAL -> Types.optional(PrimitiveTypeName.DOUBLE).named(field.name());
      case FLAG -> Types.optional(PrimitiveTypeName.BOOLEAN).named(field.name());
    };
  }
}
