package org.topoflock.internal.initial;

import java.util.Arrays;
import java.util.List;
import org.topoflock.internal.noise.Draws;
import org.topoflock.internal.noise.Philox;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;

/**
 * Draws positions from a field's density by rejection. The density is bounded cell by cell, from
 * its values on a grid, so few draws are rejected however uneven it is. Where a bound proves too
 * low the run fails, since the positions would no longer follow the density.
 */
final class DensitySampler {
  /** The grid's nodes along an axis, by the number of axes along which the density varies. */
  private static final int[] NODES = {1, 1 << 14, 257, 49};

  /** Room for a peak between the nodes. */
  private static final double MARGIN = 1.1;

  /** Every cell gets this share of the mean bound at least, so that a missed peak shows. */
  private static final double FLOOR = 0.01;

  private static final int MOST_ATTEMPTS = 100_000;

  private final UserField field;
  private final double[] sides;
  private final int[] nodes = new int[3];
  private final int[] cells = new int[3];
  private final double[] bounds;

  /** The share of all the bounds that each cell and those before it hold. */
  private final double[] shares;

  /** For each of as many equal steps of a share, the first cell that reaches it. */
  private final int[] guide;

  private final int[] words = new int[Draws.WORDS];

  DensitySampler(UserField field, Box box) {
    this.field = field;
    sides = new double[] {box.x(), box.y(), box.z()};
    int varying = (int) Arrays.stream(Axis.values()).filter(field::densityMayVaryAlong).count();
    List<Axis> axes = List.of(Axis.values());
    Arrays.setAll(nodes, axis -> field.densityMayVaryAlong(axes.get(axis)) ? NODES[varying] : 1);
    Arrays.setAll(cells, axis -> Math.max(1, nodes[axis] - 1));
    bounds = bounds();
    shares = new double[bounds.length];
    double total = 0;
    for (int cell = 0; cell < bounds.length; cell++) {
      total += bounds[cell];
      shares[cell] = total;
    }
    guide = new int[bounds.length];
    for (int cell = 0, step = 0; cell < bounds.length; cell++) {
      shares[cell] /= total;
      for (; step < guide.length && step <= shares[cell] * guide.length; step++) {
        guide[step] = cell;
      }
    }
  }

  /** One of so many places along a side. The ends lie just inside, as every particle does. */
  static double node(int index, int count, double side) {
    return side * Math.max(1e-9, Math.min(1 - 1e-9, index / Math.max(1.0, count - 1)));
  }

  /** Writes a particle's x, y and z. */
  void draw(long key, int id, double[] position) {
    for (int attempt = 0; ; attempt++) {
      Philox.philox(key, id, attempt, Draws.CELL, words, 0);
      double share = Draws.uniform(words[0]);
      int cell = guide[(int) (share * guide.length)];
      while (shares[cell] < share) {
        cell++;
      }
      double level = bounds[cell] * Draws.uniform(words[1]);
      Philox.philox(key, id, attempt, Draws.POSITION, words, 0);
      for (int axis = 0, rest = cell; axis < 3; rest /= cells[axis++]) {
        position[axis] =
            sides[axis] * (rest % cells[axis] + Draws.uniform(words[axis])) / cells[axis];
      }
      double density = field.density(position[0], position[1], position[2]);
      if (density > bounds[cell]) {
        throw field.mistake(
            "density",
            "peaks sharply",
            position[0],
            position[1],
            position[2],
            "a peak must be a few cells wide, in a grid of "
                + cells[0]
                + " x "
                + cells[1]
                + " x "
                + cells[2]);
      }
      if (level < density) {
        return;
      }
      if (attempt == MOST_ATTEMPTS) {
        throw new IllegalArgumentException(field.source("density") + " is zero nearly everywhere");
      }
    }
  }

  private double[] bounds() {
    double[] values = new double[nodes[0] * nodes[1] * nodes[2]];
    Arrays.setAll(
        values,
        at ->
            field.density(
                node(at % nodes[0], nodes[0], sides[0]),
                node(at / nodes[0] % nodes[1], nodes[1], sides[1]),
                node(at / nodes[0] / nodes[1], nodes[2], sides[2])));
    double[] highest = highestNearby(highestNearby(highestNearby(values, 0), 1), 2);
    double mean = Arrays.stream(highest).average().orElseThrow();
    if (!(mean > 0 && mean < Double.MAX_VALUE / highest.length)) {
      throw new IllegalArgumentException(
          field.source("density")
              + (mean > 0 ? " is too large to add up" : " is zero all over the box"));
    }
    return Arrays.stream(highest).map(value -> Math.max(MARGIN * value, FLOOR * mean)).toArray();
  }

  /**
   * Turns the fastest index from nodes into cells, each with the highest of the four nodes around
   * it, and makes that index the slowest. Three calls restore the order.
   */
  private double[] highestNearby(double[] values, int axis) {
    int lines = values.length / nodes[axis];
    double[] highest = new double[lines * cells[axis]];
    for (int line = 0; line < lines; line++) {
      for (int cell = 0; cell < cells[axis]; cell++) {
        for (int node = Math.max(0, cell - 1); node < Math.min(nodes[axis], cell + 3); node++) {
          highest[cell * lines + line] =
              Math.max(highest[cell * lines + line], values[line * nodes[axis] + node]);
        }
      }
    }
    return highest;
  }
}
