package org.topoflock.internal.initial;

import static org.topoflock.model.Parameter.FIELD_DENSITY;
import static org.topoflock.model.Parameter.FIELD_NAME;
import static org.topoflock.model.Parameter.FIELD_REVISION;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.commons.math3.util.FastMath;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.extension.Extensions;
import org.topoflock.internal.extension.NamedField;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;
import org.topoflock.model.InitialField;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Quaternion;

/**
 * The start of {@code initial = field}, from formulas or from a user's class. Every value is
 * checked, and a mistake is an IllegalArgumentException that gives its source and the place.
 */
public final class UserField {
  private static final Memo<Boolean> REVISED = new Memo<>();

  /** {@link #check} tries the attitude at this many places along each side. */
  private static final int PLACES_CHECKED = 17;

  private final Parameters run;
  private final Remainder remainder = new Remainder();
  private final List<Axis> densityAxes;
  private final @Nullable InitialField named;
  private final @Nullable Formula roll;
  private final @Nullable Formula pitch;
  private final @Nullable Formula yaw;
  private final @Nullable Formula density;

  public UserField(Parameters run) {
    this.run = run;
    roll = formula("roll");
    pitch = formula("pitch");
    yaw = formula("yaw");
    density = formula("density");
    named = run.isDefault(FIELD_NAME) ? null : Extensions.field(nameOf(run));
    String text = named != null ? "x y z" : run.text(FIELD_DENSITY);
    densityAxes =
        Arrays.stream(Axis.values())
            .filter(axis -> text.matches(".*\\b" + axis.key() + "\\b.*"))
            .toList();
  }

  private static String nameOf(Parameters run) {
    return NamedField.of(run)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "a field takes either a name or the formulas roll, pitch, yaw and density"))
        .name();
  }

  /** Spells a formula's dashes as minus signs. One that is copied from a paper has either. */
  public static String plain(String formula) {
    return formula.replaceAll("[\\p{Pd}−]", "-");
  }

  /**
   * The run as it is stored. It has {@code field.revision = 2} if release 0.2.0 started or measured
   * its formulas wrongly, which keeps that release's runs of them apart. Throws if the formulas
   * have a mistake.
   */
  public static Parameters revised(Parameters run) {
    return isSuperseded(run) ? run.toBuilder().set(FIELD_REVISION, "2").build() : run;
  }

  /** Whether this is a stored run that release 0.2.0 got wrong. Throws as {@link #check} does. */
  public static boolean isSuperseded(Parameters run) {
    return run.isDefault(FIELD_REVISION)
        && !run.isChild()
        && NamedField.of(run).isEmpty()
        && REVISED.get(identityOf(run), () -> new UserField(run).isRevised());
  }

  /** What a field's values depend on. A class is given all the parameters. */
  static Object identityOf(Parameters run) {
    return run.isDefault(FIELD_NAME) ? List.of(run.field(), run.box(), run.winding()) : run;
  }

  Object identity() {
    return named == null ? identityOf(run) : List.of(run, named.getClass());
  }

  Box box() {
    return run.box();
  }

  /** Tries the field all over the box, so that most mistakes are found before any run starts. */
  public void check() {
    examine();
    if (isSuperseded(run)) {
      throw new IllegalArgumentException(
          "release 0.2.0 started or measured this field wrongly, so its run cannot be repeated;"
              + " a sweep makes a right one under another id");
    }
  }

  private boolean isRevised() {
    return examine().outgrowsTheGrid() || FieldSurvey.of(run).isRevised();
  }

  private Envelope examine() {
    int[] nodes = {PLACES_CHECKED, PLACES_CHECKED, PLACES_CHECKED};
    Places places = new Places();
    Quaternion[] attitudes = new Quaternion[Places.CAPACITY];
    for (int first = 0; first < nodes[0] * nodes[1] * nodes[2]; first += places.size) {
      places.setToNodes(run.box(), nodes, first);
      attitudes(places, attitudes);
    }
    Envelope envelope = new Envelope(this);
    envelope.sampler(0, 0);
    return envelope;
  }

  /**
   * Writes the mean attitude at each place: yaw about z, after pitch about y, after roll about x.
   */
  void attitudes(Places places, Quaternion[] attitudes) {
    if (named != null) {
      for (int i = 0; i < places.size; i++) {
        attitudes[i] = ownAttitude(named, places, i);
      }
      return;
    }
    double[] yaws = angles("yaw", yaw, places);
    double[] pitches = angles("pitch", pitch, places);
    double[] rolls = angles("roll", roll, places);
    for (int i = 0; i < places.size; i++) {
      Quaternion q = Quaternion.IDENTITY;
      if (yaws != null) {
        q = new Quaternion(FastMath.cos(yaws[i] / 2), 0, 0, FastMath.sin(yaws[i] / 2));
      }
      if (pitches != null) {
        double half = (pitches[i] - Math.PI / 2) / 2;
        q = q.times(new Quaternion(FastMath.cos(half), 0, FastMath.sin(half), 0));
      }
      if (rolls != null) {
        q = q.times(new Quaternion(FastMath.cos(rolls[i] / 2), FastMath.sin(rolls[i] / 2), 0, 0));
      }
      attitudes[i] = q;
    }
  }

  /** Writes the density at each place. */
  void densities(Places places, double[] values) {
    if (named != null) {
      try {
        for (int i = 0; i < places.size; i++) {
          values[i] = named.density(run, places.x[i], places.y[i], places.z[i]);
        }
      } catch (RuntimeException | Error e) {
        throw Extensions.failure(source("density"), e);
      }
    } else if (density != null) {
      density.evaluate(places, values);
    } else {
      Arrays.fill(values, 1);
    }
    for (int i = 0; i < places.size; i++) {
      if (!(values[i] >= 0 && values[i] < Double.POSITIVE_INFINITY)) {
        throw mistake(
            "density",
            "is " + values[i],
            places,
            i,
            "a density must be finite and not negative" + advice(values[i]));
      }
    }
  }

  /** The axes along which the density may vary. */
  List<Axis> densityAxes() {
    return densityAxes;
  }

  /** The one of those along which a cell takes the largest share of the box. */
  Axis widestDensityAxis(Cell cell) {
    return densityAxes.stream()
        .min(Comparator.comparingDouble(axis -> cell.along(axis).count()))
        .orElse(Axis.X);
  }

  /** False for a class with a density of its own, which can only be tried at places. */
  boolean hasDensityCeiling() {
    try {
      return named == null
          || named
                  .getClass()
                  .getMethod("density", Parameters.class, double.class, double.class, double.class)
                  .getDeclaringClass()
              == InitialField.class;
    } catch (NoSuchMethodException e) {
      throw new AssertionError(e);
    }
  }

  /** Where {@link #hasDensityCeiling}, a value that the density does not pass in a region. */
  double densityCeiling(Function<Axis, Interval> region) {
    return density == null ? 1 : density.over(region).high();
  }

  boolean hasCorrectedARemainder() {
    return remainder.hasCorrected();
  }

  IllegalArgumentException mistake(
      String part, String fault, Places places, int index, String rule) {
    return new IllegalArgumentException(
        String.format(
            Locale.ROOT,
            "%s %s at x = %.4g, y = %.4g, z = %.4g: %s",
            source(part),
            fault,
            places.x[index],
            places.y[index],
            places.z[index],
            rule));
  }

  String source(String part) {
    return named != null
        ? "the " + part + " of the initial field " + nameOf(run)
        : "field." + part + " = \"" + run.text(parameterOf(part)) + "\"";
  }

  private static Parameter parameterOf(String part) {
    return Parameter.valueOf("FIELD_" + part.toUpperCase(Locale.ROOT));
  }

  private String advice(double value) {
    return named != null || Double.isFinite(value)
        ? ""
        : "; to leave places out, write if(condition, a, b) rather than a factor of 0";
  }

  private Quaternion ownAttitude(InitialField field, Places places, int index) {
    Quaternion q;
    try {
      q =
          Objects.requireNonNull(
              field.attitude(run, places.x[index], places.y[index], places.z[index]));
    } catch (RuntimeException | Error e) {
      throw Extensions.failure(source("attitude"), e);
    }
    if (!Particles.isNearUnit(q)) {
      throw mistake("attitude", "is " + q, places, index, "it must have unit length");
    }
    return q.normalized();
  }

  /** The angle at each place, or null if the user gave no formula for it. */
  private double @Nullable [] angles(String part, @Nullable Formula formula, Places places) {
    if (formula == null) {
      return null;
    }
    double[] angles = new double[places.size];
    formula.evaluate(places, angles);
    for (int i = 0; i < angles.length; i++) {
      if (!Double.isFinite(angles[i])) {
        throw mistake(
            part, "is " + angles[i], places, i, "an angle must be finite" + advice(angles[i]));
      }
    }
    return angles;
  }

  private @Nullable Formula formula(String part) {
    String text = run.text(parameterOf(part));
    try {
      return text.isEmpty() ? null : FormulaParser.parse(text, constants(run), remainder);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(source(part) + " " + e.getMessage(), e);
    }
  }

  /** The names that stand for one number throughout a run. */
  static Map<String, Double> constants(Parameters run) {
    Box box = run.box();
    return Map.of(
        "pi",
        Math.PI,
        "π",
        Math.PI,
        "Lx",
        box.x(),
        "Ly",
        box.y(),
        "Lz",
        box.z(),
        "winding",
        (double) run.winding());
  }
}
