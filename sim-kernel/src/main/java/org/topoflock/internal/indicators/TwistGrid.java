package org.topoflock.internal.indicators;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.topoflock.model.Axis;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.model.TwistMode;

/**
 * The twist spectrum. ψ is linear in a particle's u and v, so these are binned in the one pass over
 * the particles, and projected once the mean direction is known.
 */
final class TwistGrid {
  /** u, then v. */
  static final int COMPONENTS = 6;

  private static final int LEAST_REACH = 4;

  /** A field may twist along any axis, and the bins grow with the cube of the reach. */
  private static final int MOST_TWIST_OF_A_FIELD = 14;

  private static final int BINS_PER_SHORTEST_WAVE = 4;

  /** The bins along an axis, and the largest |k| that is measured along it. */
  private record Ruler(int reach, int bins, double perLength) {
    static Ruler along(Axis axis, Parameters run) {
      int twist = axis == run.initial().twistAxis() ? Math.abs(run.winding()) : 0;
      if (run.initial() == InitialState.FIELD) {
        twist = Math.min(MOST_TWIST_OF_A_FIELD, Math.abs(run.winding()));
      }
      int reach = Math.max(LEAST_REACH, twist + 2);
      int bins = BINS_PER_SHORTEST_WAVE * reach;
      return new Ruler(reach, bins, bins / run.box().side(axis));
    }

    int bin(double place) {
      return Math.min(bins - 1, (int) (place * perLength));
    }

    int modes() {
      return 2 * reach + 1;
    }
  }

  /** By reach. Working them out took longer than all else in a sample of a small run. */
  private static final Map<Integer, double[]> FACTORS = new ConcurrentHashMap<>();

  private final Ruler alongX;
  private final Ruler alongY;
  private final Ruler alongZ;
  final double[] sums;

  TwistGrid(Parameters run) {
    alongX = Ruler.along(Axis.X, run);
    alongY = Ruler.along(Axis.Y, run);
    alongZ = Ruler.along(Axis.Z, run);
    sums = new double[COMPONENTS * alongX.bins * alongY.bins * alongZ.bins];
  }

  /** Where in the sums the bin of a position starts. */
  int offsetOf(double x, double y, double z) {
    return COMPONENTS
        * ((alongZ.bin(z) * alongY.bins + alongY.bin(y)) * alongX.bins + alongX.bin(x));
  }

  /** The strongest modes, for the direct frame (mean direction, p, q). */
  List<TwistMode> leadingModes(Direction p, Direction q, int particles) {
    double[] psi = new double[sums.length / COMPONENTS * 2];
    for (int bin = 0; 2 * bin < psi.length; bin++) {
      int at = COMPONENTS * bin;
      Direction u = new Direction(sums[at], sums[at + 1], sums[at + 2]);
      Direction v = new Direction(sums[at + 3], sums[at + 4], sums[at + 5]);
      psi[2 * bin] = (u.dot(p) + v.dot(q)) / 2 / particles;
      psi[2 * bin + 1] = (u.dot(q) - v.dot(p)) / 2 / particles;
    }
    double[] spectrum = transform(transform(transform(psi, alongX), alongY), alongZ);
    // The strongest so far, in order. Of equal ones the first stays ahead.
    int[] leaders = new int[Sample.MODES + 1];
    for (int mode = 0; 2 * mode < spectrum.length; mode++) {
      int place = Math.min(mode, Sample.MODES);
      for (; place > 0 && power(spectrum, mode) > power(spectrum, leaders[place - 1]); place--) {
        leaders[place] = leaders[place - 1];
      }
      leaders[place] = mode;
    }
    return Arrays.stream(leaders, 0, Sample.MODES)
        .mapToObj(mode -> describe(spectrum, mode))
        .toList();
  }

  private TwistMode describe(double[] spectrum, int mode) {
    return new TwistMode(
        mode % alongX.modes() - alongX.reach,
        mode / alongX.modes() % alongY.modes() - alongY.reach,
        mode / alongX.modes() / alongY.modes() - alongZ.reach,
        Math.sqrt(power(spectrum, mode)),
        StrictMath.atan2(spectrum[2 * mode + 1], spectrum[2 * mode]));
  }

  private static double power(double[] spectrum, int mode) {
    return spectrum[2 * mode] * spectrum[2 * mode]
        + spectrum[2 * mode + 1] * spectrum[2 * mode + 1];
  }

  /**
   * Fourier-transforms the fastest index of complex values and makes it the slowest, so that three
   * calls restore the order.
   */
  private static double[] transform(double[] values, Ruler ruler) {
    int lines = values.length / 2 / ruler.bins;
    double[] factors = FACTORS.computeIfAbsent(ruler.reach, reach -> factors(ruler));
    // By bin and then by line, the innermost loop runs over plain arrays, which the compiler
    // vectorises.
    double[][] real = new double[ruler.bins][lines];
    double[][] imaginary = new double[ruler.bins][lines];
    for (int line = 0, at = 0; line < lines; line++) {
      for (int bin = 0; bin < ruler.bins; bin++, at += 2) {
        real[bin][line] = values[at];
        imaginary[bin][line] = values[at + 1];
      }
    }
    double[] result = new double[2 * lines * ruler.modes()];
    for (int mode = 0; mode < ruler.modes(); mode++) {
      double[] realSum = new double[lines];
      double[] imaginarySum = new double[lines];
      for (int bin = 0; bin < ruler.bins; bin++) {
        double cos = factors[2 * (mode * ruler.bins + bin)];
        double sin = factors[2 * (mode * ruler.bins + bin) + 1];
        addScaled(realSum, real[bin], cos, imaginary[bin], sin);
        addScaled(imaginarySum, imaginary[bin], cos, real[bin], -sin);
      }
      for (int line = 0; line < lines; line++) {
        result[2 * (mode * lines + line)] = realSum[line];
        result[2 * (mode * lines + line) + 1] = imaginarySum[line];
      }
    }
    return result;
  }

  private static void addScaled(
      double[] sum, double[] one, double first, double[] other, double second) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += one[i] * first + other[i] * second;
    }
  }

  /**
   * A cosine and a sine for each mode and bin. Dividing by sinc undoes the averaging over a bin's
   * width.
   */
  private static double[] factors(Ruler ruler) {
    double[] factors = new double[2 * ruler.modes() * ruler.bins];
    for (int mode = 0, at = 0; mode < ruler.modes(); mode++) {
      double halfBin = Math.PI * (mode - ruler.reach) / ruler.bins;
      double gain = halfBin == 0 ? 1 : halfBin / StrictMath.sin(halfBin);
      for (int bin = 0; bin < ruler.bins; bin++) {
        factors[at++] = gain * StrictMath.cos(halfBin * (2 * bin + 1));
        factors[at++] = gain * StrictMath.sin(halfBin * (2 * bin + 1));
      }
    }
    return factors;
  }
}
