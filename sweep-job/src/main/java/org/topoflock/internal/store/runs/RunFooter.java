package org.topoflock.internal.store.runs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Statistics;
import org.apache.parquet.format.Util;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.files.OpenFile;
import org.topoflock.model.Parameter;
import org.topoflock.simulation.Arithmetic;
import org.topoflock.simulation.EngineKind;

/**
 * Reads a run's header from the column statistics in the Parquet footer: a constant column's
 * minimum and maximum are its value. This takes one small read and does not use Hadoop.
 */
final class RunFooter {
  private static final byte[] MAGIC = "PAR1".getBytes(UTF_8);
  private static final int TAIL = Integer.BYTES + 4;

  /** Room for the {@link FooterTurns} of the longest run. */
  private static final int MAX_FOOTER_BYTES = 48 << 20;

  private final String name;
  private final FileMetaData metadata;
  private final RunHeader header;

  /** The columns of the last row group. */
  private final Map<String, ColumnMetaData> columns = new HashMap<>();

  private RunFooter(Folder folder, String name, FileMetaData footer) {
    this.name = name;
    metadata = footer;
    if (footer.getNum_rows() == 0) {
      throw new UnsoundFileException(name, "holds no samples");
    }
    RowGroup last = footer.getRow_groups().get(footer.getRow_groupsSize() - 1);
    for (ColumnChunk chunk : last.getColumns()) {
      columns.put(chunk.getMeta_data().getPath_in_schema().get(0), chunk.getMeta_data());
    }
    long format = constant(Columns.FORMAT_VERSION).longValue();
    if (format > StoreFormat.VERSION) {
      throw StoreFormat.tooNew(folder.locate(RunFiles.pathOf(name)), format);
    }
    header = readHeader();
  }

  static RunFooter read(Folder folder, String name, OpenFile file) throws IOException {
    return new RunFooter(folder, name, parse(name, file));
  }

  RunHeader header() {
    return header;
  }

  FileMetaData metadata() {
    return metadata;
  }

  /** Reads the footer of any Parquet file. */
  static FileMetaData parse(String name, OpenFile file) throws IOException {
    if (!Arrays.equals(file.readNBytes(MAGIC.length), MAGIC)) {
      throw new UnsoundFileException(name, file.length() == 0 ? "is empty" : "is not Parquet");
    }
    file.seek(Math.max(0, file.length() - TAIL));
    byte[] tail = file.readNBytes(TAIL);
    if (tail.length < TAIL || !Arrays.equals(tail, Integer.BYTES, TAIL, MAGIC, 0, MAGIC.length)) {
      throw new UnsoundFileException(name, "is truncated");
    }
    int length = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
    if (length <= 0 || length > MAX_FOOTER_BYTES) {
      throw new IOException("Its footer has an impossible length");
    }
    file.seek(file.length() - TAIL - length);
    // The overload that takes a length is missing from the Parquet of Spark 4.0 and 4.1.
    return Util.readFileMetaData(PlainColumns.streamFrom(file.readNBytes(length), 0));
  }

  private RunHeader readHeader() {
    Columns.SCALARS.forEach(column -> column(column.name()));
    Columns.OUTLINES.forEach(column -> column(column.name()));
    Run run = new Run(Columns.point(this::parameter), constant(Columns.SEED).longValue());
    String id = run.id();
    if (!id.equals(text(Columns.RUN_ID))) {
      throw new UnsoundFileException(
          name,
          "has parameters that do not give its run_id, or one that only a newer release knows");
    }
    if (!name.equals(RunFiles.nameOf(id))) {
      throw new UnsoundFileException(name, "holds run " + id + " under another name");
    }
    EngineKind engine = EngineKind.valueOf(text(Columns.ENGINE).toUpperCase(Locale.ROOT));
    Provenance provenance =
        new Provenance(
            engine,
            entry(Columns.ARITHMETIC_KEY)
                .map(key -> Arithmetic.valueOf(key.toUpperCase(Locale.ROOT)))
                .orElse(Provenance.unnamedArithmetic(engine)),
            text(Columns.DEVICE),
            text(Columns.PROGRAM_VERSION),
            constant(Columns.WALL_TIME).doubleValue(),
            entry(Columns.BREAKDOWN_KEY).orElse(""));
    double end = number(Columns.TIME, statistics(Columns.TIME).getMax_value()).doubleValue();
    double stop =
        entry(Columns.STOP_TIME_KEY).map(Double::valueOf).orElse(Double.POSITIVE_INFINITY);
    RunHeader found = new RunHeader(run, provenance, end, stop);
    if (found.stoppedEarly() && statistics(Columns.STOPPED_EARLY).getMax_value()[0] == 0) {
      throw new UnsoundFileException(name, "ends at t = " + end + ", before its duration");
    }
    return found;
  }

  private Optional<?> parameter(Parameter parameter) {
    if (!Columns.PARAMETERS.contains(parameter)) {
      return entry(Columns.footerKey(parameter));
    }
    return Optional.of(
        parameter.isNumber() ? constant(parameter.column()) : text(parameter.column()));
  }

  Optional<String> entry(String key) {
    return entry(metadata, key);
  }

  static Optional<String> entry(FileMetaData metadata, String key) {
    return Stream.ofNullable(metadata.getKey_value_metadata())
        .flatMap(List::stream)
        .filter(entry -> entry.getKey().equals(key))
        .findAny()
        .map(entry -> entry.getValue());
  }

  private Number constant(String column) {
    Statistics range = statistics(column);
    Number least = number(column, range.getMin_value());
    Number most = number(column, range.getMax_value());
    // Compare numerically, because Parquet writes the minimum of a column of zeros as -0.0.
    if (least.doubleValue() != most.doubleValue()) {
      throw varies(column);
    }
    return most;
  }

  private String text(String column) {
    Statistics range = statistics(column);
    if (!Arrays.equals(range.getMin_value(), range.getMax_value())) {
      throw varies(column);
    }
    return new String(range.getMax_value(), UTF_8);
  }

  private Number number(String column, byte[] plain) {
    ByteBuffer bytes = ByteBuffer.wrap(plain).order(ByteOrder.LITTLE_ENDIAN);
    return switch (column(column).getType()) {
      case INT32 -> Integer.valueOf(bytes.getInt());
      case INT64 -> Long.valueOf(bytes.getLong());
      case DOUBLE -> Double.valueOf(bytes.getDouble());
      default -> throw new UnsoundFileException(name, "has the wrong type for " + column);
    };
  }

  private Statistics statistics(String column) {
    Statistics range = column(column).getStatistics();
    if (range == null || !range.isSetMin_value() || !range.isSetMax_value()) {
      throw new UnsoundFileException(name, "lacks the statistics of the column " + column);
    }
    return range;
  }

  private ColumnMetaData column(String column) {
    ColumnMetaData found = columns.get(column);
    if (found == null) {
      throw new UnsoundFileException(name, "is not a run: it has no column " + column);
    }
    return found;
  }

  private UnsoundFileException varies(String column) {
    return new UnsoundFileException(name, "is not one run: its " + column + " varies");
  }
}
