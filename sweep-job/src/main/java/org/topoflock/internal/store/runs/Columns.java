package org.topoflock.internal.store.runs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.input.CsvLine;
import org.topoflock.internal.input.Decimals;
import org.topoflock.internal.store.parquet.ColumnType;
import org.topoflock.model.Axis;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.RollCurve;
import org.topoflock.model.Sample;
import org.topoflock.model.Turns;
import org.topoflock.model.TwistMode;

/** The columns of a run file, in order. Their names and types are permanent. */
public final class Columns {
  public static final String RUN_ID = "run_id";
  public static final String SEED = "seed";
  public static final String INITIAL = Parameter.INITIAL.column();
  public static final String INITIAL_FILE = Parameter.INITIAL_FILE.column();
  static final String FORMAT_VERSION = "format_version";
  static final String ENGINE = "engine";

  /** A key of the footer, for the reason given at {@link #footerKey}. */
  static final String ARITHMETIC_KEY = "topoflock.arithmetic";

  /** The footer's key for the time of an early stop, where the rows do not show it. */
  static final String STOP_TIME_KEY = "topoflock.stop_time";

  /** The footer's key for why the solver could follow the run no further. */
  static final String BREAKDOWN_KEY = "topoflock.breakdown";

  static final String DEVICE = "device";
  static final String PROGRAM_VERSION = "program_version";
  static final String WALL_TIME = "wall_time";
  static final String STOPPED_EARLY = "stopped_early";
  public static final String TIME = "time";
  static final String GOP = "gop";
  static final String YAW = "yaw";
  static final String PITCH = "pitch";
  static final String POLARIZATION = "polarization";

  /**
   * A column, and how to get its value.
   *
   * @param optional whether it is null where it is undefined
   */
  public record Column<T>(
      String name, ColumnType type, boolean optional, Function<T, @Nullable Object> value) {
    Column(String name, ColumnType type, Function<T, @Nullable Object> value) {
      this(name, type, /* optional= */ false, value);
    }
  }

  /** The parameters that have a column in a run file. */
  static final Set<Parameter> PARAMETERS = EnumSet.range(Parameter.INITIAL, Parameter.DURATION);

  /** The columns that describe the run, and so are the same in every row of a file. */
  static final List<Column<RunHeader>> OF_RUN = ofRun();

  /** The columns of a sample that hold one number. */
  public static final List<Column<Sample>> SCALARS = scalars();

  /** The outlines of the roll-polarization curves. */
  static final List<Column<Sample>> OUTLINES = outlines();

  private Columns() {}

  /**
   * What a parameter's column holds. That of initial_file has a field's whole definition too, which
   * is where release 0.2.0 and its users' queries look for it.
   */
  public static Object valueOf(Parameter parameter, Parameters point) {
    // No cell may be null, and N has no default to stand for it.
    if (parameter == Parameter.PARTICLES && !point.hasParticles()) {
      return 0.0;
    }
    return parameter == Parameter.INITIAL_FILE
        ? point.field().orElse(point.text(parameter))
        : point.value(parameter);
  }

  /**
   * The point that some stored numbers and texts describe. A parameter that they lack was added
   * after they were written, and so has its default.
   */
  public static Parameters point(Function<Parameter, Optional<?>> stored) {
    String initial = stored.apply(Parameter.INITIAL).orElseThrow().toString();
    boolean field =
        initial.equals(InitialState.FIELD.key())
            || stored.apply(Parameter.FROM_INITIAL).equals(Optional.of(InitialState.FIELD.key()));
    Parameters.Builder builder = Parameters.builder();
    for (Parameter parameter : Parameter.values()) {
      Object value = stored.apply(parameter).orElse(null);
      boolean noN = parameter == Parameter.PARTICLES && Long.valueOf(0).equals(value);
      if (noN || (parameter.isNumber() && "".equals(value))) {
        continue;
      }
      if (value instanceof Number number) {
        builder.set(parameter, number.doubleValue());
      } else if (value instanceof String text && parameter.isNumber()) {
        builder.set(parameter, Double.parseDouble(text));
      } else if (value instanceof String text && field && parameter == Parameter.INITIAL_FILE) {
        builder.field(text).set(Parameter.INITIAL, initial);
      } else if (value instanceof String text) {
        builder.set(parameter, text.startsWith("'") ? text.substring(1) : text);
      }
    }
    return builder.build();
  }

  /**
   * The footer key of a parameter added after format 1, written only when it differs from its
   * default. A new column would stop DuckDB from reading old and new files as one table.
   */
  public static String footerKey(Parameter parameter) {
    return "topoflock." + parameter.column();
  }

  /** The columns that locate a point, in a CSV file. */
  public static List<String> pointHeader() {
    return Arrays.stream(Parameter.values()).map(Parameter::column).toList();
  }

  /** The cells under {@link #pointHeader}. {@link #point} reads them back. */
  public static List<String> pointCells(Parameters point) {
    return Arrays.stream(Parameter.values())
        .map(each -> each.isNumber() ? exact(each, point) : CsvLine.inert(exact(each, point)))
        .toList();
  }

  /** What a parameter's column holds, with every digit. */
  static String exact(Parameter parameter, Parameters point) {
    Object value = point.takesToALimit(parameter) ? "" : valueOf(parameter, point);
    return value instanceof Double number ? Decimals.exact(number) : value.toString();
  }

  /** The numbers of a run's samples: the {@link #SCALARS}, and the turns between its walls. */
  public static List<Column<Sample>> indicators(Parameters run) {
    return Stream.concat(SCALARS.stream(), run.walls().stream().map(Columns::turns)).toList();
  }

  /** It is no column of a run file, whose footer holds it. */
  public static Column<Sample> turns(Axis axis) {
    return new Column<>(
        Turns.column(axis),
        ColumnType.DOUBLE,
        /* optional= */ true,
        sample -> Double.isNaN(sample.turns().along(axis)) ? null : sample.turns().along(axis));
  }

  /** The name of a per-axis column, such as {@code d_x} or {@code roll_cos_z}. */
  static String along(String quantity, Axis axis) {
    return quantity + "_" + axis.key();
  }

  /** The name of a twist mode's column, such as {@code mode1_kx} for rank zero. */
  static String mode(int rank, String part) {
    return "mode" + (rank + 1) + "_" + part;
  }

  private static List<Column<RunHeader>> ofRun() {
    List<Column<RunHeader>> columns = new ArrayList<>();
    columns.add(new Column<>(RUN_ID, ColumnType.TEXT, header -> header.run().id()));
    columns.add(new Column<>(SEED, ColumnType.LONG, header -> header.run().seed()));
    for (Parameter parameter : PARAMETERS) {
      columns.add(
          new Column<>(
              parameter.column(),
              ColumnType.of(parameter),
              header -> valueOf(parameter, header.run().parameters())));
    }
    columns.add(new Column<>(FORMAT_VERSION, ColumnType.INT, header -> StoreFormat.VERSION));
    columns.add(
        new Column<>(ENGINE, ColumnType.TEXT, header -> header.provenance().engine().key()));
    columns.add(new Column<>(DEVICE, ColumnType.TEXT, header -> header.provenance().device()));
    columns.add(
        new Column<>(
            PROGRAM_VERSION, ColumnType.TEXT, header -> header.provenance().programVersion()));
    columns.add(
        new Column<>(WALL_TIME, ColumnType.DOUBLE, header -> header.provenance().wallSeconds()));
    columns.add(new Column<>(STOPPED_EARLY, ColumnType.FLAG, RunHeader::stoppedEarly));
    return List.copyOf(columns);
  }

  private static List<Column<Sample>> scalars() {
    List<Column<Sample>> columns = new ArrayList<>();
    columns.add(new Column<>(TIME, ColumnType.DOUBLE, Sample::time));
    columns.add(new Column<>(GOP, ColumnType.DOUBLE, Sample::gop));
    columns.add(new Column<>(YAW, ColumnType.DOUBLE, Sample::yaw));
    columns.add(new Column<>(PITCH, ColumnType.DOUBLE, Sample::pitch));
    columns.add(new Column<>(POLARIZATION, ColumnType.DOUBLE, Sample::polarization));
    for (Axis axis : Axis.values()) {
      columns.add(ofRoll("d", axis, ColumnType.DOUBLE, RollCurve::centreDistance));
      columns.add(ofRoll("r", axis, ColumnType.DOUBLE, RollCurve::meanRadius));
      columns.add(
          new Column<>(
              along("w", axis),
              ColumnType.INT,
              /* optional= */ true,
              sample -> windingOf(sample.roll(axis))));
    }
    for (int rank = 0; rank < Sample.MODES; rank++) {
      columns.add(ofMode(rank, "kx", ColumnType.INT, TwistMode::kx));
      columns.add(ofMode(rank, "ky", ColumnType.INT, TwistMode::ky));
      columns.add(ofMode(rank, "kz", ColumnType.INT, TwistMode::kz));
      columns.add(ofMode(rank, "amplitude", ColumnType.DOUBLE, TwistMode::amplitude));
      columns.add(ofMode(rank, "phase", ColumnType.DOUBLE, TwistMode::phase));
    }
    return List.copyOf(columns);
  }

  private static List<Column<Sample>> outlines() {
    List<Column<Sample>> columns = new ArrayList<>();
    for (Axis axis : Axis.values()) {
      columns.add(ofRoll("roll_cos", axis, ColumnType.FLOATS, RollCurve::cos));
      columns.add(ofRoll("roll_sin", axis, ColumnType.FLOATS, RollCurve::sin));
    }
    return List.copyOf(columns);
  }

  private static @Nullable Object windingOf(RollCurve curve) {
    return curve.winding().isPresent() ? curve.winding().getAsInt() : null;
  }

  private static Column<Sample> ofRoll(
      String quantity, Axis axis, ColumnType type, Function<RollCurve, @Nullable Object> value) {
    return new Column<>(along(quantity, axis), type, sample -> value.apply(sample.roll(axis)));
  }

  private static Column<Sample> ofMode(
      int rank, String part, ColumnType type, Function<TwistMode, Object> value) {
    return new Column<>(mode(rank, part), type, sample -> value.apply(sample.modes().get(rank)));
  }
}
