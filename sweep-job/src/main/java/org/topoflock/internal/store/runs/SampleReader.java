package org.topoflock.internal.store.runs;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReadStore;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.schema.MessageType;
import org.topoflock.internal.store.files.OpenFile;
import org.topoflock.internal.store.parquet.ParquetIo;
import org.topoflock.internal.store.runs.RunFiles.Outlines;
import org.topoflock.model.Axis;
import org.topoflock.model.RollCurve;
import org.topoflock.model.Sample;
import org.topoflock.model.TwistMode;

/** Reads the samples of a run file a column at a time, checking each page's checksum. */
final class SampleReader {
  private static final float[] NO_OUTLINE = {};
  private static final Set<String> SCALARS =
      Columns.SCALARS.stream().map(Columns.Column::name).collect(Collectors.toSet());

  /** NaN stands for null. */
  private final Map<String, double[]> numbers = new HashMap<>();

  private final Map<String, float[][]> lists = new HashMap<>();
  private final int rows;

  private SampleReader(Map<String, double[]> scalars) {
    numbers.putAll(scalars);
    rows = column(Columns.TIME).length;
  }

  private SampleReader(ParquetFileReader reader, PageReadStore group, MessageType schema) {
    rows = Math.toIntExact(group.getRowCount());
    ColumnReadStore columns = ParquetIo.columns(reader, group, schema);
    for (ColumnDescriptor column : schema.getColumns()) {
      ColumnReader values = columns.getColumnReader(column);
      if (column.getMaxRepetitionLevel() > 0) {
        long count = group.getPageReader(column).getTotalValueCount();
        lists.put(column.getPath()[0], readLists(values, Math.toIntExact(count)));
      } else {
        numbers.put(column.getPath()[0], readNumbers(values, rows));
      }
    }
  }

  static void read(RunFooter footer, OpenFile file, Outlines outlines, Consumer<Sample> taker)
      throws IOException {
    Consumer<Sample> samples = FooterTurns.restoring(footer, taker);
    Optional<Map<String, double[]>> plain =
        outlines == Outlines.SKIP
            ? PlainColumns.read(file, footer.metadata(), SCALARS)
            : Optional.empty();
    if (plain.isPresent()) {
      new SampleReader(plain.get()).addTo(samples);
      return;
    }
    try (ParquetFileReader reader = ParquetIo.reader(ParquetIo.input(file))) {
      MessageType whole = reader.getFileMetaData().getSchema();
      MessageType wanted =
          new MessageType(
              whole.getName(),
              Stream.concat(
                      Columns.SCALARS.stream(),
                      outlines == Outlines.READ ? Columns.OUTLINES.stream() : Stream.empty())
                  .map(column -> whole.getType(column.name()))
                  .toList());
      reader.setRequestedSchema(wanted);
      for (int index = 0; index < reader.getRowGroups().size(); index++) {
        try (PageReadStore group = reader.readRowGroup(index)) {
          new SampleReader(reader, group, wanted).addTo(samples);
        }
      }
    }
  }

  /** NaN stands for null. */
  static double[] readNumbers(ColumnReader column, int rows) {
    double[] values = new double[rows];
    for (int row = 0; row < rows; row++, column.consume()) {
      if (!isDefined(column)) {
        values[row] = Double.NaN;
        continue;
      }
      values[row] =
          switch (column.getDescriptor().getPrimitiveType().getPrimitiveTypeName()) {
            case INT32 -> column.getInteger();
            case INT64 -> (double) column.getLong();
            default -> column.getDouble();
          };
    }
    return values;
  }

  private float[][] readLists(ColumnReader column, int entries) {
    float[] flat = new float[entries];
    int[] starts = new int[rows + 1];
    int count = 0;
    int row = 0;
    for (int entry = 0; entry < entries; entry++, column.consume()) {
      if (column.getCurrentRepetitionLevel() == 0) {
        starts[row++] = count;
      }
      if (isDefined(column)) {
        flat[count++] = column.getFloat();
      }
    }
    starts[rows] = count;
    float[][] values = new float[rows][];
    Arrays.setAll(values, i -> Arrays.copyOfRange(flat, starts[i], starts[i + 1]));
    return values;
  }

  private static boolean isDefined(ColumnReader column) {
    return column.getCurrentDefinitionLevel() == column.getDescriptor().getMaxDefinitionLevel();
  }

  private void addTo(Consumer<Sample> samples) {
    RollCurve[] x = curves(Axis.X);
    RollCurve[] y = curves(Axis.Y);
    RollCurve[] z = curves(Axis.Z);
    TwistMode[][] modes = new TwistMode[rows][Sample.MODES];
    for (int rank = 0; rank < Sample.MODES; rank++) {
      fillModes(rank, modes);
    }
    double[] time = column(Columns.TIME);
    double[] gop = column(Columns.GOP);
    double[] yaw = column(Columns.YAW);
    double[] pitch = column(Columns.PITCH);
    double[] polarization = column(Columns.POLARIZATION);
    for (int row = 0; row < rows; row++) {
      samples.accept(
          new Sample(
              time[row],
              gop[row],
              yaw[row],
              pitch[row],
              polarization[row],
              x[row],
              y[row],
              z[row],
              List.of(modes[row])));
    }
  }

  private RollCurve[] curves(Axis axis) {
    double[] d = column(Columns.along("d", axis));
    double[] r = column(Columns.along("r", axis));
    double[] w = column(Columns.along("w", axis));
    float[][] cos = lists.get(Columns.along("roll_cos", axis));
    float[][] sin = lists.get(Columns.along("roll_sin", axis));
    RollCurve[] curves = new RollCurve[rows];
    for (int row = 0; row < rows; row++) {
      curves[row] =
          new RollCurve(
              d[row],
              r[row],
              Double.isNaN(w[row]) ? OptionalInt.empty() : OptionalInt.of((int) w[row]),
              cos == null ? NO_OUTLINE : cos[row],
              sin == null ? NO_OUTLINE : sin[row]);
    }
    return curves;
  }

  private void fillModes(int rank, TwistMode[][] modes) {
    double[] kx = column(Columns.mode(rank, "kx"));
    double[] ky = column(Columns.mode(rank, "ky"));
    double[] kz = column(Columns.mode(rank, "kz"));
    double[] amplitude = column(Columns.mode(rank, "amplitude"));
    double[] phase = column(Columns.mode(rank, "phase"));
    for (int row = 0; row < rows; row++) {
      modes[row][rank] =
          new TwistMode((int) kx[row], (int) ky[row], (int) kz[row], amplitude[row], phase[row]);
    }
  }

  private double[] column(String name) {
    return Objects.requireNonNull(numbers.get(name), name);
  }
}
