package org.topoflock.internal.store.snapshots;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.parquet.column.ColumnReadStore;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Types;
import org.topoflock.internal.design.ParticleFile;
import org.topoflock.internal.store.parquet.ColumnType;
import org.topoflock.internal.store.parquet.ParquetIo;
import org.topoflock.internal.store.runs.Columns;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;
import org.topoflock.model.Parameter;
import org.topoflock.model.Particles;

/** A snapshot as Parquet, one row a particle. The names and types of its columns are permanent. */
public final class FrameFile {
  private static final List<String> TEXTS = List.of(Columns.RUN_ID, "device");
  private static final List<String> CONSTANTS = List.of("time", "box_x", "box_y", "box_z", "speed");
  private static final String ID = "id";
  private static final String WALLS_KEY = Columns.footerKey(Parameter.WALLS);
  private static final MessageType SCHEMA = schema();
  private static final long ROW_GROUP_BYTES = 16 << 20;
  private static final long FOOTER_BYTES = 3500;

  private FrameFile() {}

  public static long bytes(int particles) {
    return FOOTER_BYTES + (long) particles * (Particles.FIELDS * Double.BYTES + Integer.BYTES);
  }

  static void write(Frame frame, OutputStream out) throws IOException {
    Frame.Header header = frame.header();
    String[] texts = {header.runId(), header.device()};
    Box box = header.box();
    String walls = header.walls().stream().map(Axis::key).collect(Collectors.joining());
    double[] constants = {header.time(), box.x(), box.y(), box.z(), header.speed()};
    ParquetIo.Writer<Integer> builder =
        ParquetIo.<Integer>writer(
                out, SCHEMA, (row, fields) -> writeRow(texts, constants, frame, row, fields))
            .withExtraMetaData(walls.isEmpty() ? Map.of() : Map.of(WALLS_KEY, walls))
            .withRowGroupSize(ROW_GROUP_BYTES)
            .withPageWriteChecksumEnabled(true)
            .withStatisticsTruncateLength(Integer.MAX_VALUE)
            .withDictionaryEncoding(false);
    TEXTS.forEach(column -> builder.withDictionaryEncoding(column, true));
    CONSTANTS.forEach(column -> builder.withDictionaryEncoding(column, true));
    try (ParquetWriter<Integer> writer = builder.build()) {
      for (int row = 0; row < header.count(); row++) {
        writer.write(row);
      }
    }
  }

  static Frame.Header header(InputFile file) throws IOException {
    try (ParquetFileReader reader = ParquetIo.reader(file)) {
      return header(reader, Integer.MAX_VALUE);
    }
  }

  /** Reads the first particles, and no more of the file than holds them. */
  static Frame read(InputFile file, int most) throws IOException {
    try (ParquetFileReader reader = ParquetIo.reader(file)) {
      Frame.Header header = header(reader, most);
      int[] ids = new int[header.count()];
      double[] rows = new double[header.count() * Particles.FIELDS];
      for (int group = 0, done = 0; done < ids.length; group++) {
        try (PageReadStore pages = reader.readRowGroup(group)) {
          ColumnReadStore columns = ParquetIo.columns(reader, pages, SCHEMA);
          int end = (int) Math.min(ids.length, done + pages.getRowCount());
          scan(columns, ID, done, end, (values, row) -> ids[row] = values.getInteger());
          for (String name : ParticleFile.COLUMNS) {
            int field = ParticleFile.COLUMNS.indexOf(name);
            scan(
                columns,
                name,
                done,
                end,
                (values, row) -> rows[row * Particles.FIELDS + field] = values.getDouble());
          }
          done = end;
        }
      }
      return new Frame(header, ids, Particles.of(rows));
    }
  }

  private static void scan(
      ColumnReadStore columns, String name, int from, int to, ObjIntConsumer<ColumnReader> take) {
    ColumnReader values = columns.getColumnReader(SCHEMA.getColumnDescription(new String[] {name}));
    for (int row = from; row < to; row++, values.consume()) {
      take.accept(values, row);
    }
  }

  private static Frame.Header header(ParquetFileReader reader, int most) {
    double[] numbers =
        CONSTANTS.stream().mapToDouble(name -> (Double) constant(reader, name)).toArray();
    List<String> texts =
        TEXTS.stream().map(name -> ((Binary) constant(reader, name)).toStringUsingUTF8()).toList();
    String walls = reader.getFileMetaData().getKeyValueMetaData().getOrDefault(WALLS_KEY, "");
    return new Frame.Header(
        texts.get(0),
        texts.get(1),
        numbers[0],
        new Box(numbers[1], numbers[2], numbers[3]),
        Stream.of(Axis.values()).filter(axis -> walls.contains(axis.key())).toList(),
        numbers[4],
        (int) Math.min(most, reader.getRecordCount()));
  }

  private static Object constant(ParquetFileReader reader, String column) {
    int index = reader.getFileMetaData().getSchema().getFieldIndex(column);
    Statistics<?> range = reader.getRowGroups().get(0).getColumns().get(index).getStatistics();
    return range.genericGetMax();
  }

  private static void writeRow(
      String[] texts, double[] constants, Frame frame, int row, RecordConsumer out) {
    int index = 0;
    for (String text : texts) {
      field(out, index++, ColumnType.TEXT, text);
    }
    for (double constant : constants) {
      field(out, index++, ColumnType.DOUBLE, constant);
    }
    field(out, index++, ColumnType.INT, frame.id(row));
    for (double value : ParticleFile.row(frame.particles(), row)) {
      field(out, index++, ColumnType.DOUBLE, value);
    }
  }

  private static void field(RecordConsumer out, int index, ColumnType type, Object value) {
    type.write(out, SCHEMA.getFieldName(index), index, value);
  }

  private static MessageType schema() {
    Types.MessageTypeBuilder schema = Types.buildMessage();
    TEXTS.forEach(name -> schema.addField(ColumnType.TEXT.required(name)));
    CONSTANTS.forEach(name -> schema.addField(ColumnType.DOUBLE.required(name)));
    schema.addField(ColumnType.INT.required(ID));
    ParticleFile.COLUMNS.forEach(name -> schema.addField(ColumnType.DOUBLE.required(name)));
    return schema.named("snapshot");
  }
}
