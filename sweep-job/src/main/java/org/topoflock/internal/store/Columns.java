package org.topoflock.internal.store;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.topoflock.model.Axis;
import org.topoflock.model.Parameter;
import org.topoflock.model.RollCurve;
import org.topoflock.model.Sample;
import org.topoflock.model.TwistMode;

/** The columns of a run file, in order. Their names and types are permanent. */
public final class Columns {
  public static final String RUN_ID = "run_id";
  public static final String SEED = "seed";
  public static final String INITIAL = "initial";
  public static final String INITIAL_FILE = "initial_file";
  static final String FORMAT_VERSION = "format_version";
  static final String ENGINE = "engine";
  static final String DEVICE = "device";
  static final String PROGRAM_VERSION = "program_version";
  static final String WALL_TIME = "wall_time";
  static final String STOPPED_EARLY = "stopped_early";
  static final String TIME = "time";
  static final String GOP = "gop";
  static final String YAW = "yaw";
  static final String PITCH = "pitch";
  static final String POLARIZATION = "polarization";

  /** How a column is stored. */
  public enum Type {
    TEXT,
    FLAG,
    INT,
    LONG,
    DOUBLE,
    /** An int that is null where it is undefined. */
    OPTIONAL_INT,
    /** A float array. */
    FLOATS
  }

  /** A column, and how to get its value. */
  public record Column<T>(String name, Type type, Function<T, @Nullable Object> value) {}

  /** The same in every row of a file. */
  static final List<Column<RunHeader>> OF_RUN = ofRun();

  /** The columns of a sample that hold one number. */
  public static final List<Column<Sample>> SCALARS = scalars();

  /** The outlines of the roll-polarization curves. */
  static final List<Column<Sample>> OUTLINES = outlines();

  private Columns() {}

  /** Such as {@code d_x} or {@code roll_cos_z}. */
  static String along(String quantity, Axis axis) {
    return quantity + "_" + axis.key();
  }

  /** Such as {@code mode1_kx} for rank zero. */
  static String mode(int rank, String part) {
    return "mode" + (rank + 1) + "_" + part;
  }

  private static List<Column<RunHeader>> ofRun() {
    List<Column<RunHeader>> columns = new ArrayList<>();
    columns.add(new Column<>(RUN_ID, Type.TEXT, header -> header.run().id()));
    columns.add(new Column<>(SEED, Type.LONG, header -> header.run().seed()));
    columns.add(
        new Column<>(INITIAL, Type.TEXT, header -> header.run().parameters().initial().key()));
    columns.add(
        new Column<>(
            INITIAL_FILE,
            Type.TEXT,
            header -> header.run().parameters().initialDigest().orElse("")));
    for (Parameter parameter : Parameter.values()) {
      columns.add(
          new Column<>(
              parameter.column(),
              parameter.isWholeNumber() ? Type.LONG : Type.DOUBLE,
              header -> header.run().parameters().get(parameter)));
    }
    columns.add(new Column<>(FORMAT_VERSION, Type.INT, header -> Store.FORMAT));
    columns.add(new Column<>(ENGINE, Type.TEXT, header -> header.provenance().engine().key()));
    columns.add(new Column<>(DEVICE, Type.TEXT, header -> header.provenance().device()));
    columns.add(
        new Column<>(PROGRAM_VERSION, Type.TEXT, header -> header.provenance().programVersion()));
    columns.add(new Column<>(WALL_TIME, Type.DOUBLE, header -> header.provenance().wallSeconds()));
    columns.add(new Column<>(STOPPED_EARLY, Type.FLAG, RunHeader::stoppedEarly));
    return List.copyOf(columns);
  }

  private static List<Column<Sample>> scalars() {
    List<Column<Sample>> columns = new ArrayList<>();
    columns.add(new Column<>(TIME, Type.DOUBLE, Sample::time));
    columns.add(new Column<>(GOP, Type.DOUBLE, Sample::gop));
    columns.add(new Column<>(YAW, Type.DOUBLE, Sample::yaw));
    columns.add(new Column<>(PITCH, Type.DOUBLE, Sample::pitch));
    columns.add(new Column<>(POLARIZATION, Type.DOUBLE, Sample::polarization));
    for (Axis axis : Axis.values()) {
      columns.add(ofRoll("d", axis, Type.DOUBLE, RollCurve::centreDistance));
      columns.add(ofRoll("r", axis, Type.DOUBLE, RollCurve::meanRadius));
      columns.add(ofRoll("w", axis, Type.OPTIONAL_INT, Columns::windingOf));
    }
    for (int rank = 0; rank < Sample.MODES; rank++) {
      columns.add(ofMode(rank, "kx", Type.INT, TwistMode::kx));
      columns.add(ofMode(rank, "ky", Type.INT, TwistMode::ky));
      columns.add(ofMode(rank, "kz", Type.INT, TwistMode::kz));
      columns.add(ofMode(rank, "amplitude", Type.DOUBLE, TwistMode::amplitude));
      columns.add(ofMode(rank, "phase", Type.DOUBLE, TwistMode::phase));
    }
    return List.copyOf(columns);
  }

  private static List<Column<Sample>> outlines() {
    List<Column<Sample>> columns = new ArrayList<>();
    for (Axis axis : Axis.values()) {
      columns.add(ofRoll("roll_cos", axis, Type.FLOATS, RollCurve::cos));
      columns.add(ofRoll("roll_sin", axis, Type.FLOATS, RollCurve::sin));
    }
    return List.copyOf(columns);
  }

  private static @Nullable Object windingOf(RollCurve curve) {
    return curve.winding().isPresent() ? curve.winding().getAsInt() : null;
  }

  private static Column<Sample> ofRoll(
      String quantity, Axis axis, Type type, Function<RollCurve, @Nullable Object> value) {
    return new Column<>(along(quantity, axis), type, sample -> value.apply(sample.roll(axis)));
  }

  private static Column<Sample> ofMode(
      int rank, String part, Type type, Function<TwistMode, Object> value) {
    return new Column<>(mode(rank, part), type, sample -> value.apply(sample.modes().get(rank)));
  }
}
