package org.topoflock.internal.initial;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.apache.commons.math3.util.FastMath;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.extension.Extensions;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;
import org.topoflock.model.InitialField;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Quaternion;

/**
 * The start of {@code initial = field}, from formulas or from a user's class. Every value is
 * checked, and a mistake is an IllegalArgumentException that gives its source and the place.
 */
public final class UserField {
  public static final String NAME = "name";
  public static final List<String> FORMULAS = List.of("roll", "pitch", "yaw", "density");

  /** {@link #check} tries the attitude at this many places along each side. */
  private static final int PLACES_CHECKED = 17;

  private final Parameters run;
  private final Map<String, String> parts;
  private final @Nullable InitialField named;
  private final @Nullable Formula roll;
  private final @Nullable Formula pitch;
  private final @Nullable Formula yaw;
  private final @Nullable Formula density;

  public UserField(Parameters run) {
    this.run = run;
    parts = partsOf(run);
    if (!FORMULAS.containsAll(parts.keySet()) && !parts.keySet().equals(Set.of(NAME))) {
      throw new IllegalArgumentException(
          "a field takes either a name or the formulas "
              + String.join(", ", FORMULAS)
              + ", not "
              + parts.keySet());
    }
    named = parts.containsKey(NAME) ? Extensions.field(parts.get(NAME)) : null;
    roll = formula("roll");
    pitch = formula("pitch");
    yaw = formula("yaw");
    density = formula("density");
  }

  /** The text of each formula, or the name, by its key under {@code field}. */
  public static Map<String, String> partsOf(Parameters run) {
    Map<String, String> parts = new TreeMap<>();
    for (String part :
        run.field()
            .filter(text -> !text.isEmpty())
            .map(text -> text.split(";", -1))
            .orElse(new String[0])) {
      String[] sides = part.split("=", 2);
      if (sides.length < 2 || parts.put(sides[0], sides[1]) != null) {
        throw new IllegalArgumentException(
            "a field needs key=value once for each key, not " + part);
      }
    }
    return parts;
  }

  /** Tries the field all over the box, so that most mistakes are found before any run starts. */
  public void check() {
    Box box = run.box();
    int count = PLACES_CHECKED;
    for (int i = 0; i < count * count * count; i++) {
      int row = i / count;
      int layer = row / count;
      attitude(
          DensitySampler.node(i % count, count, box.x()),
          DensitySampler.node(row % count, count, box.y()),
          DensitySampler.node(layer, count, box.z()));
    }
    new DensitySampler(this, box);
  }

  /** Yaw about z, after pitch about y, after roll about x. */
  Quaternion attitude(double x, double y, double z) {
    if (named != null) {
      return ownAttitude(named, x, y, z);
    }
    Quaternion q = Quaternion.IDENTITY;
    if (yaw != null) {
      double half = value("yaw", yaw, x, y, z) / 2;
      q = new Quaternion(FastMath.cos(half), 0, 0, FastMath.sin(half));
    }
    if (pitch != null) {
      double half = (value("pitch", pitch, x, y, z) - Math.PI / 2) / 2;
      q = q.times(new Quaternion(FastMath.cos(half), 0, FastMath.sin(half), 0));
    }
    if (roll != null) {
      double half = value("roll", roll, x, y, z) / 2;
      q = q.times(new Quaternion(FastMath.cos(half), FastMath.sin(half), 0, 0));
    }
    return q;
  }

  double density(double x, double y, double z) {
    double value;
    try {
      value =
          named != null ? named.density(run, x, y, z) : density == null ? 1 : density.at(x, y, z);
    } catch (RuntimeException | Error e) {
      throw Extensions.failure(source("density"), e);
    }
    if (!(value >= 0 && value < Double.POSITIVE_INFINITY)) {
      throw mistake("density", "is " + value, x, y, z, "a density must be finite and not negative");
    }
    return value;
  }

  /** False only if the density is certainly the same all along an axis. */
  boolean densityMayVaryAlong(Axis axis) {
    return named != null
        || parts.getOrDefault("density", "").matches(".*\\b" + axis.key() + "\\b.*");
  }

  IllegalArgumentException mistake(
      String part, String fault, double x, double y, double z, String rule) {
    return new IllegalArgumentException(
        String.format(
            Locale.ROOT,
            "%s %s at x = %.4g, y = %.4g, z = %.4g: %s",
            source(part),
            fault,
            x,
            y,
            z,
            rule));
  }

  String source(String part) {
    return named != null
        ? "the " + part + " of the initial field " + parts.get(NAME)
        : "field." + part + " = \"" + parts.get(part) + "\"";
  }

  private Quaternion ownAttitude(InitialField field, double x, double y, double z) {
    Quaternion q;
    try {
      q = Objects.requireNonNull(field.attitude(run, x, y, z));
    } catch (RuntimeException | Error e) {
      throw Extensions.failure(source("attitude"), e);
    }
    if (!Particles.isNearUnit(q)) {
      throw mistake("attitude", "is " + q, x, y, z, "it must have unit length");
    }
    return q.normalized();
  }

  private double value(String part, Formula formula, double x, double y, double z) {
    double value = formula.at(x, y, z);
    if (!Double.isFinite(value)) {
      throw mistake(part, "is " + value, x, y, z, "an angle must be finite");
    }
    return value;
  }

  private @Nullable Formula formula(String part) {
    String text = parts.get(part);
    Box box = run.box();
    try {
      return text == null
          ? null
          : Formula.parse(
              text,
              Map.of(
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
                  (double) run.winding()));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(source(part) + " " + e.getMessage(), e);
    }
  }
}
