package org.topoflock.internal.initial;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.topoflock.model.Axis;
import org.topoflock.model.Parameters;
import org.topoflock.model.Quaternion;

/**
 * What a field does along lines through the box: how often it twists, and whether its ends meet.
 */
public final class FieldSurvey {
  private static final int LINES = 16;
  private static final int POINTS = Places.CAPACITY;

  // The bins of the twist spectrum grow with the product of its three reaches.
  private static final int LEAST_REACH = 4;
  private static final int MOST_REACH_OF_WINDING = 16;
  private static final int MOST_PRODUCT = 1 << 14;

  /** Quarter turns that take the heading to a body's other two axes. */
  private static final List<Quaternion> SIDEWAYS =
      List.of(Quaternion.about(Axis.Z, Math.PI / 2), Quaternion.about(Axis.Y, Math.PI / 2));

  private static final Memo<FieldSurvey> SURVEYS = new Memo<>();

  /**
   * The findings along one axis.
   *
   * @param turns the wave number of the attitude's strongest mode
   * @param attitudeJump the largest angle between the two ends of a line
   * @param densityJump the largest step between them, as a share of the highest density. It is zero
   *     if the density has such steps inside the box too, as a slab does.
   */
  public record Profile(int turns, double attitudeJump, double densityJump) {}

  private final Map<Axis, Profile> profiles = new EnumMap<>(Axis.class);
  private final int reachOfWinding;
  private final boolean corrected;

  private FieldSurvey(Parameters run) {
    UserField field = new UserField(run);
    Arrays.stream(Axis.values()).forEach(axis -> profiles.put(axis, profile(field, axis)));
    reachOfWinding =
        Math.max(LEAST_REACH, Math.min(MOST_REACH_OF_WINDING, Math.abs(run.winding()) + 2));
    corrected = field.hasCorrectedARemainder();
  }

  /** Throws an IllegalArgumentException if the field has a mistake, or its class is not found. */
  public static FieldSurvey of(Parameters run) {
    return SURVEYS.get(UserField.identityOf(run), () -> new FieldSurvey(run));
  }

  public Profile along(Axis axis) {
    return Objects.requireNonNull(profiles.get(axis));
  }

  /** The largest wave number that the twist spectrum measures along an axis. */
  public int reach(Axis axis) {
    boolean affordable = wanted(Axis.X) * wanted(Axis.Y) * wanted(Axis.Z) <= MOST_PRODUCT;
    return affordable ? wanted(axis) : reachOfWinding;
  }

  /** Whether release 0.2.0 measured too few turns of this field, or took a remainder wrongly. */
  boolean isRevised() {
    return corrected || Arrays.stream(Axis.values()).anyMatch(axis -> reach(axis) > reachOfWinding);
  }

  private int wanted(Axis axis) {
    int turns = along(axis).turns;
    return turns > reachOfWinding ? turns + 2 : reachOfWinding;
  }

  private static Profile profile(UserField field, Axis axis) {
    double[] power = new double[POINTS / 2];
    double attitudeJump = 0;
    double atTheEdge = 0;
    double inside = 0;
    double highest = 0;
    for (int line = 1; line <= LINES; line++) {
      Places places = Places.line(field.box(), axis, line);
      double[] density = new double[POINTS];
      field.densities(places, density);
      for (int i = 0; i < POINTS; i++) {
        highest = Math.max(highest, density[i]);
        inside = Math.max(inside, Math.abs(density[i] - density[Math.max(0, i - 1)]));
      }
      atTheEdge = Math.max(atTheEdge, Math.abs(density[0] - density[POINTS - 1]));

      // Where there are no particles, the attitude need not be defined.
      int[] rows = IntStream.range(0, POINTS).filter(i -> density[i] > 0).toArray();
      Quaternion[] attitudes = new Quaternion[rows.length];
      field.attitudes(places.only(rows), attitudes);
      addPower(rows, attitudes, power);
      if (density[0] > 0 && density[POINTS - 1] > 0) {
        double cosine = Math.abs(attitudes[0].dot(attitudes[rows.length - 1]));
        attitudeJump = Math.max(attitudeJump, 2 * StrictMath.acos(Math.min(1, cosine)));
      }
    }
    int turns = 0;
    for (int k = 1; k < power.length; k++) {
      // Of modes that are about as strong, the longest counts.
      turns = power[k] > 1.1 * power[turns] ? k : turns;
    }
    return new Profile(turns, attitudeJump, atTheEdge > 2 * inside ? atTheEdge / highest : 0);
  }

  /** Adds the spectra of the two body axes that the roll turns. */
  private static void addPower(int[] rows, Quaternion[] attitudes, double[] power) {
    for (Quaternion turn : SIDEWAYS) {
      for (Axis component : Axis.values()) {
        double[][] signal = new double[2][POINTS];
        for (int i = 0; i < rows.length; i++) {
          signal[0][rows[i]] = attitudes[i].times(turn).heading(component);
        }
        FastFourierTransformer.transformInPlace(
            signal, DftNormalization.STANDARD, TransformType.FORWARD);
        for (int k = 0; k < power.length; k++) {
          power[k] +=
              (k == 0 ? 1 : 2) * (signal[0][k] * signal[0][k] + signal[1][k] * signal[1][k]);
        }
      }
    }
  }
}
