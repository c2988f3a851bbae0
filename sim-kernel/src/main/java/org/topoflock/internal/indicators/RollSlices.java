package org.topoflock.internal.indicators;

import java.util.Arrays;
import java.util.OptionalInt;
import org.topoflock.model.Axis;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.RollCurve;

/** The mean of (cos ζ, sin ζ) in each slice across one axis, and the curve that they draw. */
final class RollSlices {
  private static final int OUTLINE_POINTS = 32;

  /** Standard deviations above pure noise, which noise reaches in under one sample in 10,000. */
  private static final double SIGNIFICANT = 6;

  /** The squared ratio of the curve's radius to a slice's noise at which turns can be counted. */
  private static final double RESOLVED = 4;

  private final int slices;
  private final double perLength;

  /** Between walls the curve has two ends, and so no winding. */
  private final boolean closed;

  /** For each slice: Σ cos ζ, Σ sin ζ and the number of particles. */
  private final double[] sums;

  RollSlices(Parameters run, Axis axis) {
    slices = (int) run.get(Parameter.SLICES);
    perLength = slices / run.box().side(axis);
    closed = !run.isWalled(axis);
    sums = new double[3 * slices];
  }

  void add(double place, double cos, double sin) {
    int at = 3 * Math.min(slices - 1, (int) (place * perLength));
    sums[at] += cos;
    sums[at + 1] += sin;
    sums[at + 2] += 1;
  }

  void set(int slice, double cos, double sin, double particles) {
    sums[3 * slice] = cos;
    sums[3 * slice + 1] = sin;
    sums[3 * slice + 2] = particles;
  }

  void add(RollSlices other) {
    Arrays.setAll(sums, at -> sums[at] + other.sums[at]);
  }

  RollCurve curve() {
    int occupied = 0;
    double centreCos = 0;
    double centreSin = 0;
    double radius = 0;
    for (int at = 0; at < sums.length; at += 3) {
      if (sums[at + 2] > 0) {
        occupied++;
        centreCos += sums[at] / sums[at + 2];
        centreSin += sums[at + 1] / sums[at + 2];
        radius += Math.sqrt(squaredSum(at)) / sums[at + 2];
      }
    }
    return new RollCurve(
        Math.sqrt(centreCos * centreCos + centreSin * centreSin) / occupied,
        radius / occupied,
        closed && standsOutFromNoise() ? OptionalInt.of(winding()) : OptionalInt.empty(),
        outline(0),
        outline(1));
  }

  /**
   * Whether the slices' rolls are aligned enough for the turns to be counted. Rayleigh's statistic
   * of a slice of n particles, |Σ|² / n, has mean 1 and variance 1 − 1/n for random rolls, and is n
   * for equal ones. Slices with so few particles that they could never reach {@link #RESOLVED} need
   * only 70% of that maximum.
   */
  private boolean standsOutFromNoise() {
    int occupied = 0;
    double particles = 0;
    double rayleigh = 0;
    double variance = 0;
    for (int at = 0; at < sums.length; at += 3) {
      if (sums[at + 2] > 0) {
        occupied++;
        particles += sums[at + 2];
        rayleigh += squaredSum(at) / sums[at + 2];
        variance += 1 - 1 / sums[at + 2];
      }
    }
    return variance > 0
        && rayleigh - occupied > SIGNIFICANT * Math.sqrt(variance)
        && rayleigh >= Math.min(RESOLVED * occupied, 0.7 * particles);
  }

  /** Signed crossings of the negative cosine axis, which sum to the turns about the origin. */
  private int winding() {
    int previous = sums.length - 3;
    while (sums[previous + 2] == 0) {
      previous -= 3;
    }
    int turns = 0;
    for (int at = 0; at < sums.length; at += 3) {
      if (sums[at + 2] > 0) {
        double cross = sums[previous] * sums[at + 1] - sums[previous + 1] * sums[at];
        boolean wasAbove = sums[previous + 1] >= 0;
        boolean isAbove = sums[at + 1] >= 0;
        if (wasAbove && !isAbove && cross > 0) {
          turns++;
        } else if (!wasAbove && isAbove && cross <= 0) {
          turns--;
        }
        previous = at;
      }
    }
    return turns;
  }

  /** Rounded to thousandths, which a plot cannot tell apart and a store packs well. */
  private float[] outline(int component) {
    int slabs = Math.min(OUTLINE_POINTS, slices);
    float[] points = new float[slabs];
    int filled = 0;
    for (int slab = 0; slab < slabs; slab++) {
      double sum = 0;
      double particles = 0;
      for (int slice = slab * slices / slabs; slice < (slab + 1) * slices / slabs; slice++) {
        sum += sums[3 * slice + component];
        particles += sums[3 * slice + 2];
      }
      if (particles > 0) {
        points[filled++] = (float) Math.round(1000 * sum / particles) / 1000;
      }
    }
    return Arrays.copyOf(points, filled);
  }

  private double squaredSum(int at) {
    return sums[at] * sums[at] + sums[at + 1] * sums[at + 1];
  }
}
