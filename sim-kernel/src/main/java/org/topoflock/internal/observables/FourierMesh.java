package org.topoflock.internal.observables;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.topoflock.model.Axis;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Quaternion;

/**
 * The power of the density and the heading in the box's longer waves. Each particle is shared among
 * the eight nearest nodes of a mesh (cloud in cell), which is then transformed. Arrays of modes
 * count x fastest, from the most negative wave number. Between walls the waves are the cosines of
 * whole half turns, for which the two walls need not match: the even waves of the box unfolded.
 */
final class FourierMesh {
  /** The density, then the heading's three components. */
  private static final int FIELDS = 4;

  /** Rounds terms to multiples of 2⁻²⁴, whose sums are exact, and so the same in any order. */
  private static final double ROUNDER = 0x1.8p28;

  /** With four cells to the shortest wave, a peak loses at most 1.5% to the sharing. */
  private static final int CELLS_A_WAVE = 4;

  /** The mesh along one side. One too thin for any wave within reach is a single cell. */
  private record Ruler(double side, int turns, int cells, boolean walled) {
    static Ruler along(Axis axis, Parameters run, int reach) {
      int turns = (int) ((reach + 0.5) * period(run, axis) / longestPeriod(run));
      int cells = turns == 0 ? 1 : 2 * Integer.highestOneBit(CELLS_A_WAVE * turns - 1);
      return new Ruler(period(run, axis), turns, cells, run.isWalled(axis));
    }

    /** The cells are a power of two. */
    int wrap(int node) {
      return node & (cells - 1);
    }

    int lowest() {
      return walled ? 0 : -turns;
    }

    int modes() {
      return turns - lowest() + 1;
    }

    /** One mode of a transformed line. A cosine is scaled to the mean square 1. */
    double mode(double[] line, int k) {
      return walled && k > 0 ? (line[k] + line[wrap(-k)]) / Math.sqrt(2) : line[wrap(k)];
    }
  }

  private final Ruler[] rulers;
  private final int count;
  private final double[] nodes;
  private final double[] totals = new double[FIELDS];
  private final double[] shotNoise;

  /** Of the particle that is being deposited. */
  private final double[] heading = new double[3];

  /** The reach is the largest |k| that is needed, in turns along the longest period. */
  FourierMesh(Parameters run, int reach, Particles particles) {
    rulers = rulers(run, reach);
    count = particles.count();
    nodes = new double[FIELDS * (int) cells(run, reach)];
    for (int i = 0; i < count; i++) {
      deposit(particles, i);
    }
    for (int at = 0; at < nodes.length; at++) {
      totals[at % FIELDS] += nodes[at];
    }
    // What the mesh makes of uniform positions, aliases included: Jing, ApJ 620 (2005) 559.
    shotNoise =
        overModes(
            (ruler, turns) -> 1 - 2.0 / 3 * square(StrictMath.sin(Math.PI * turns / ruler.cells)),
            (a, b) -> a * b);
  }

  /** The longest wavelength that fits the box. */
  static double longestPeriod(Parameters run) {
    return Arrays.stream(Axis.values()).mapToDouble(axis -> period(run, axis)).max().orElseThrow();
  }

  private static double period(Parameters run, Axis axis) {
    return (run.isWalled(axis) ? 2 : 1) * run.box().side(axis);
  }

  static double cells(Parameters run, int reach) {
    return Arrays.stream(rulers(run, reach)).mapToDouble(Ruler::cells).reduce(1, (a, b) -> a * b);
  }

  /** The |k| of each mode. */
  double[] waveNumbers() {
    return Arrays.stream(
            overModes((ruler, turns) -> square(2 * Math.PI * turns / ruler.side), Double::sum))
        .map(Math::sqrt)
        .toArray();
  }

  double[] densityPower() {
    return power(node -> nodes[FIELDS * node]);
  }

  /** Of one component, less its mean over the particles. */
  double[] headingPower(Axis axis) {
    int field = 1 + List.of(Axis.values()).indexOf(axis);
    double mean = totals[field] / totals[0];
    return power(node -> nodes[FIELDS * node + field] - mean * nodes[FIELDS * node]);
  }

  private void deposit(Particles particles, int particle) {
    double x = particles.position(particle, Axis.X) / rulers[0].side * rulers[0].cells;
    double y = particles.position(particle, Axis.Y) / rulers[1].side * rulers[1].cells;
    double z = particles.position(particle, Axis.Z) / rulers[2].side * rulers[2].cells;
    Quaternion q = particles.orientation(particle);
    heading[0] = q.heading(Axis.X);
    heading[1] = q.heading(Axis.Y);
    heading[2] = q.heading(Axis.Z);
    double back = y - (int) y;
    double up = z - (int) z;
    depositOnRow(x, (int) y, (int) z, (1 - back) * (1 - up));
    depositOnRow(x, (int) y + 1, (int) z, back * (1 - up));
    depositOnRow(x, (int) y, (int) z + 1, (1 - back) * up);
    depositOnRow(x, (int) y + 1, (int) z + 1, back * up);
  }

  private void depositOnRow(double x, int y, int z, double share) {
    int row = (rulers[2].wrap(z) * rulers[1].cells + rulers[1].wrap(y)) * rulers[0].cells;
    double right = x - (int) x;
    depositOnNode(row + rulers[0].wrap((int) x), share * (1 - right));
    depositOnNode(row + rulers[0].wrap((int) x + 1), share * right);
  }

  private void depositOnNode(int node, double share) {
    nodes[FIELDS * node] += rounded(share);
    nodes[FIELDS * node + 1] += rounded(share * heading[0]);
    nodes[FIELDS * node + 2] += rounded(share * heading[1]);
    nodes[FIELDS * node + 3] += rounded(share * heading[2]);
  }

  private static double rounded(double term) {
    return term + ROUNDER - ROUNDER;
  }

  private double[] power(IntToDoubleFunction atNode) {
    double[][] field = new double[2][nodes.length / FIELDS];
    Arrays.setAll(field[0], atNode);
    for (Ruler ruler : rulers) {
      field = transform(field, ruler);
    }
    double[] power = new double[shotNoise.length];
    for (int mode = 0; mode < power.length; mode++) {
      power[mode] = (square(field[0][mode]) + square(field[1][mode])) / count / shotNoise[mode];
    }
    return power;
  }

  /**
   * Transforms real and imaginary parts along their fastest index, and keeps the modes within
   * reach. That index becomes the slowest, so one call for each axis restores the order.
   */
  private static double[][] transform(double[][] field, Ruler ruler) {
    int lines = field[0].length / ruler.cells;
    double[][] kept = new double[2][lines * ruler.modes()];
    double[][] line = new double[2][ruler.cells];
    for (int number = 0; number < lines; number++) {
      for (int part = 0; part < 2; part++) {
        System.arraycopy(field[part], number * ruler.cells, line[part], 0, ruler.cells);
      }
      FastFourierTransformer.transformInPlace(
          line, DftNormalization.STANDARD, TransformType.FORWARD);
      for (int mode = 0; mode < ruler.modes(); mode++) {
        for (int part = 0; part < 2; part++) {
          kept[part][mode * lines + number] = ruler.mode(line[part], ruler.lowest() + mode);
        }
      }
    }
    return kept;
  }

  /** For each mode, the three terms that its turns along the axes give, joined. */
  private double[] overModes(ToDoubleBiFunction<Ruler, Integer> term, DoubleBinaryOperator join) {
    return Arrays.stream(rulers)
        .map(
            ruler ->
                IntStream.rangeClosed(ruler.lowest(), ruler.turns)
                    .mapToDouble(turns -> term.applyAsDouble(ruler, turns))
                    .toArray())
        .reduce(
            (fast, slow) ->
                IntStream.range(0, fast.length * slow.length)
                    .mapToDouble(
                        at -> join.applyAsDouble(fast[at % fast.length], slow[at / fast.length]))
                    .toArray())
        .orElseThrow();
  }

  private static Ruler[] rulers(Parameters run, int reach) {
    return Arrays.stream(Axis.values())
        .map(axis -> Ruler.along(axis, run, reach))
        .toArray(Ruler[]::new);
  }

  private static double square(double value) {
    return value * value;
  }
}
