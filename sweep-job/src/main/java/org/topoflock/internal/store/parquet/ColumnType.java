package org.topoflock.internal.store.parquet;

import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BINARY;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BOOLEAN;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.FLOAT;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT32;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT64;

import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Type.Repetition;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;
import org.topoflock.model.Parameter;

/** How a column of a run, a snapshot or a table is held in Parquet. */
public enum ColumnType {
  TEXT,
  FLAG,
  INT,
  LONG,
  DOUBLE,
  /** A float array. */
  FLOATS;

  public static ColumnType of(Parameter parameter) {
    return parameter.kind() == Parameter.Kind.WHOLE ? LONG : parameter.isNumber() ? DOUBLE : TEXT;
  }

  /** The schema of a column that has a value in every row. */
  public Type required(String name) {
    return schema(name, Repetition.REQUIRED);
  }

  /** The schema of a column that is null where it is undefined. */
  public Type optional(String name) {
    return schema(name, Repetition.OPTIONAL);
  }

  /** Adds a value to the row that is being written, as the column of this name and index. */
  public void write(RecordConsumer row, String name, int index, @Nullable Object value) {
    if (value == null) {
      return;
    }
    row.startField(name, index);
    switch (this) {
      case TEXT -> row.addBinary(Binary.fromString((String) value));
      case FLAG -> row.addBoolean((Boolean) value);
      case INT -> row.addInteger((Integer) value);
      case LONG -> row.addLong(((Number) value).longValue());
      case DOUBLE -> row.addDouble((Double) value);
      case FLOATS -> writeList(row, (float[]) value);
    }
    row.endField(name, index);
  }

  private Type schema(String name, Repetition repetition) {
    return switch (this) {
      case TEXT ->
          Types.primitive(BINARY, repetition).as(LogicalTypeAnnotation.stringType()).named(name);
      case FLAG -> Types.primitive(BOOLEAN, repetition).named(name);
      case INT -> Types.primitive(INT32, repetition).named(name);
      case LONG -> Types.primitive(INT64, repetition).named(name);
      case DOUBLE -> Types.primitive(PrimitiveTypeName.DOUBLE, repetition).named(name);
      case FLOATS -> Types.list(repetition).requiredElement(FLOAT).named(name);
    };
  }

  private static void writeList(RecordConsumer row, float[] values) {
    row.startGroup();
    if (values.length > 0) {
      row.startField("list", 0);
      for (float value : values) {
        row.startGroup();
        row.startField("element", 0);
        row.addFloat(value);
        row.endField("element", 0);
        row.endGroup();
      }
      row.endField("list", 0);
    }
    row.endGroup();
  }
}
