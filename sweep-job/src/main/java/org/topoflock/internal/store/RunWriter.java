package org.topoflock.internal.store;

import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BINARY;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BOOLEAN;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.DOUBLE;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.FLOAT;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT32;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT64;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.Stream;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.store.Columns.Column;
import org.topoflock.model.Sample;

/**
 * Writes a run as Parquet, uncompressed: constants shrink to nothing anyway, and noise does not.
 */
final class RunWriter {
  private static final List<Column<Sample>> OF_SAMPLE =
      Stream.concat(Columns.SCALARS.stream(), Columns.OUTLINES.stream()).toList();

  private static final MessageType SCHEMA =
      new MessageType(
          "run",
          Stream.<Column<?>>concat(Columns.OF_RUN.stream(), OF_SAMPLE.stream())
              .map(RunWriter::typeOf)
              .toList());

  static final long ROW_GROUP_BYTES = 4 << 20;

  private RunWriter() {}

  static void write(StoredRun run, OutputStream out) throws IOException {
    RunHeader header = run.header();
    List<@Nullable Object> constants =
        Columns.OF_RUN.stream().<@Nullable Object>map(c -> c.value().apply(header)).toList();
    ParquetIo.Writer<Sample> builder =
        ParquetIo.<Sample>writer(out, SCHEMA, (sample, row) -> writeRow(constants, sample, row))
            .withRowGroupSize(ROW_GROUP_BYTES)
            .withPageWriteChecksumEnabled(true)
            .withSizeStatisticsEnabled(false)
            // RunFooter reads the constants from the statistics, so they must be whole.
            .withStatisticsTruncateLength(Integer.MAX_VALUE)
            .withDictionaryEncoding(false);
    Columns.OF_RUN.forEach(column -> builder.withDictionaryEncoding(column.name(), true));
    try (ParquetWriter<Sample> writer = builder.build()) {
      for (Sample sample : run.samples()) {
        writer.write(sample);
      }
    }
  }

  private static void writeRow(
      List<@Nullable Object> constants, Sample sample, RecordConsumer row) {
    int index = 0;
    for (Column<RunHeader> column : Columns.OF_RUN) {
      writeField(column, index, constants.get(index), row);
      index++;
    }
    for (Column<Sample> column : OF_SAMPLE) {
      writeField(column, index++, column.value().apply(sample), row);
    }
  }

  private static void writeField(
      Column<?> column, int index, @Nullable Object value, RecordConsumer row) {
    if (value == null) {
      return;
    }
    row.startField(column.name(), index);
    switch (column.type()) {
      case TEXT -> row.addBinary(Binary.fromString((String) value));
      case FLAG -> row.addBoolean((Boolean) value);
      case INT, OPTIONAL_INT -> row.addInteger((Integer) value);
      case LONG -> row.addLong(((Number) value).longValue());
      case DOUBLE -> row.addDouble((Double) value);
      case FLOATS -> writeList((float[]) value, row);
    }
    row.endField(column.name(), index);
  }

  private static void writeList(float[] values, RecordConsumer row) {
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

  private static Type typeOf(Column<?> column) {
    String name = column.name();
    return switch (column.type()) {
      case TEXT -> Types.required(BINARY).as(LogicalTypeAnnotation.stringType()).named(name);
      case FLAG -> Types.required(BOOLEAN).named(name);
      case INT -> Types.required(INT32).named(name);
      case OPTIONAL_INT -> Types.optional(INT32).named(name);
      case LONG -> Types.required(INT64).named(name);
      case DOUBLE -> Types.required(DOUBLE).named(name);
      case FLOATS -> Types.requiredList().requiredElement(FLOAT).named(name);
    };
  }
}
