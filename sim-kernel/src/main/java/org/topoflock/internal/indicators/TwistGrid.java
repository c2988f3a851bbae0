package org.topoflock.internal.indicators;

import java.util.Arrays;
import java.util.List;
import org.topoflock.internal.initial.FieldSurvey;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;
import org.topoflock.model.InitialState;
import org.topoflock.model.Mesh;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.model.Turns;
import org.topoflock.model.TwistMode;

/**
 * The twist spectrum: the Fourier modes of the roll about the mean direction. That direction is
 * known only after the pass over the particles. But the roll's phasor ψ is linear in a particle's
 * axes u and v, so those are summed in bins during the pass, and turned into ψ afterwards.
 */
final class TwistGrid {
  /** A bin holds the three components of Σ u, then those of Σ v. */
  static final int COMPONENTS = 6;

  private static final int LEAST_REACH = 4;

  private static final int BINS_PER_SHORTEST_WAVE = 4;

  /** The bins along an axis, and the largest |k| that is measured along it. */
  private record Ruler(int reach, int bins, double perLength, boolean walled) {
    static Ruler along(Axis axis, Parameters run) {
      int twist = axis == run.origin().twistAxis() ? Math.abs(run.winding()) : 0;
      int reach =
          run.origin() == InitialState.FIELD
              ? FieldSurvey.of(run).reach(axis)
              : Math.max(LEAST_REACH, twist + 2);
      int bins = BINS_PER_SHORTEST_WAVE * reach;
      return new Ruler(reach, bins, bins / run.box().side(axis), run.isWalled(axis));
    }

    int bin(double place) {
      return Math.min(bins - 1, (int) (place * perLength));
    }

    int modes() {
      return 2 * reach + 1;
    }
  }

  /** Larger grids are too rare to be worth their memory between samples. */
  private static final int MOST_BINS_KEPT = 1 << 14;

  /** Setting up a grid would take a small run longer than measuring its particles. */
  private static final ThreadLocal<TwistGrid> LAST = new ThreadLocal<>();

  private final Ruler alongX;
  private final Ruler alongY;
  private final Ruler alongZ;
  private final AxisTransform transformX;
  private final AxisTransform transformY;
  private final AxisTransform transformZ;
  private final double[] psi;
  final double[] sums;

  private TwistGrid(Ruler alongX, Ruler alongY, Ruler alongZ) {
    this.alongX = alongX;
    this.alongY = alongY;
    this.alongZ = alongZ;
    int bins = alongX.bins * alongY.bins * alongZ.bins;
    sums = new double[COMPONENTS * bins];
    psi = new double[2 * bins];
    transformX = new AxisTransform(alongX.bins, alongX.reach, alongY.bins * alongZ.bins);
    transformY = new AxisTransform(alongY.bins, alongY.reach, alongZ.bins * alongX.modes());
    transformZ = new AxisTransform(alongZ.bins, alongZ.reach, alongX.modes() * alongY.modes());
  }

  /** A grid of empty bins, which is this thread's until it next calls this. */
  static TwistGrid empty(Parameters run) {
    Ruler x = Ruler.along(Axis.X, run);
    Ruler y = Ruler.along(Axis.Y, run);
    Ruler z = Ruler.along(Axis.Z, run);
    TwistGrid last = LAST.get();
    if (last != null && last.alongX.equals(x) && last.alongY.equals(y) && last.alongZ.equals(z)) {
      Arrays.fill(last.sums, 0);
      return last;
    }
    TwistGrid grid = new TwistGrid(x, y, z);
    if (x.bins * y.bins * z.bins <= MOST_BINS_KEPT) {
      LAST.set(grid);
    }
    return grid;
  }

  /** The bins, in the order of the sums. */
  Mesh mesh(Box box) {
    return new Mesh(box, alongX.bins, alongY.bins, alongZ.bins);
  }

  /** Where in the sums the bin of a position starts. */
  int offsetOf(double x, double y, double z) {
    return COMPONENTS
        * ((alongZ.bin(z) * alongY.bins + alongY.bin(y)) * alongX.bins + alongX.bin(x));
  }

  /** The twist between the walls, of a swarm with this mass. */
  Turns turns(double mass) {
    return new Turns(
        turns(alongX, 1, mass),
        turns(alongY, alongX.bins, mass),
        turns(alongZ, alongX.bins * alongY.bins, mass));
  }

  private double turns(Ruler ruler, int stride, double mass) {
    return ruler.walled ? new LayerTwist(sums, stride, ruler.bins, mass).turns() : Double.NaN;
  }

  private static double fractionOf(double turns) {
    return Double.isNaN(turns) ? 0 : turns - Math.rint(turns);
  }

  /**
   * The strongest modes, for the direct frame (mean direction, p, q). Between walls the wave
   * numbers are shifted by the odd fraction of the turns, so that an even twist is still one mode.
   */
  List<TwistMode> leadingModes(Direction p, Direction q, int particles, Turns turns) {
    transformX.shiftBy(fractionOf(turns.x()));
    transformY.shiftBy(fractionOf(turns.y()));
    transformZ.shiftBy(fractionOf(turns.z()));
    for (int bin = 0; 2 * bin < psi.length; bin++) {
      int at = COMPONENTS * bin;
      Direction u = new Direction(sums[at], sums[at + 1], sums[at + 2]);
      Direction v = new Direction(sums[at + 3], sums[at + 4], sums[at + 5]);
      psi[2 * bin] = (u.dot(p) + v.dot(q)) / 2;
      psi[2 * bin + 1] = (u.dot(q) - v.dot(p)) / 2;
    }
    // In a loop of its own, the compiler divides whole vectors.
    for (int at = 0; at < psi.length; at++) {
      psi[at] /= particles;
    }
    double[] spectrum = transformZ.of(transformY.of(transformX.of(psi)));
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
}
