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
  private final Box box;
  private final int[] nodes = new int[3];
  private final int[] cells = new int[3];
  private final double[] bounds;

  /** The chance that an attempt falls in each cell or one before it. It follows the bounds. */
  private final double[] shares;

  /**
   * Shortens the search in {@link #shares}: entry k of n is the first cell whose share is k / n or
   * more.
   */
  private final int[] guide;

  private final int[] words = new int[Draws.WORDS * Places.CAPACITY];

  // For each attempt of a round: its particle's row, its cell, its place and the density there.
  private final int[] rows = new int[Places.CAPACITY];
  private final int[] cellOf = new int[Places.CAPACITY];
  private final Places tried = new Places();
  private final double[] densities = new double[Places.CAPACITY];

  /** An attempt is accepted if the density is above its level. */
  private final double[] levels = new double[Places.CAPACITY];

  DensitySampler(UserField field, Box box) {
    this.field = field;
    this.box = box;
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

  /**
   * Draws the positions of so many particles with consecutive ids. Each round makes one attempt for
   * every particle that has no position yet, stage by stage, so that the CPU can overlap their
   * work.
   */
  void draw(long key, int firstId, int count, Places positions) {
    positions.size = count;
    tried.size = count;
    Arrays.setAll(rows, row -> row);
    for (int attempt = 0; tried.size > 0; attempt++) {
      if (attempt > MOST_ATTEMPTS) {
        throw new IllegalArgumentException(field.source("density") + " is zero nearly everywhere");
      }
      drawWords(key, firstId, attempt, Draws.CELL);
      chooseCells();
      drawWords(key, firstId, attempt, Draws.POSITION);
      placeWithinCells();
      field.densities(tried, densities);
      accept(positions);
    }
  }

  private void drawWords(long key, int firstId, int attempt, int purpose) {
    for (int i = 0; i < tried.size; i++) {
      Philox.philox(key, firstId + rows[i], attempt, purpose, words, Draws.WORDS * i);
    }
  }

  private void chooseCells() {
    for (int i = 0; i < tried.size; i++) {
      double share = Draws.uniform(words[Draws.WORDS * i]);
      int cell = guide[(int) (share * guide.length)];
      // The first step is needed about half of the time, so it is taken without a branch.
      cell += (int) (Double.doubleToRawLongBits(shares[cell] - share) >>> 63);
      while (shares[cell] < share) {
        cell++;
      }
      cellOf[i] = cell;
      levels[i] = bounds[cell] * Draws.uniform(words[Draws.WORDS * i + 1]);
    }
  }

  private void placeWithinCells() {
    for (int i = 0; i < tried.size; i++) {
      int row = cellOf[i] / cells[0];
      int layer = row / cells[1];
      int at = Draws.WORDS * i;
      tried.set(
          i,
          box.x() * (cellOf[i] - row * cells[0] + Draws.uniform(words[at])) / cells[0],
          box.y() * (row - layer * cells[1] + Draws.uniform(words[at + 1])) / cells[1],
          box.z() * (layer + Draws.uniform(words[at + 2])) / cells[2]);
    }
  }

  /** Writes every attempt's place, and keeps the rejected rows for a round that overwrites them. */
  private void accept(Places positions) {
    int rejected = 0;
    for (int i = 0; i < tried.size; i++) {
      if (densities[i] > bounds[cellOf[i]]) {
        String grid = cells[0] + " x " + cells[1] + " x " + cells[2];
        throw field.mistake(
            "density",
            "peaks sharply",
            tried,
            i,
            "a peak must be a few cells wide, in a grid of " + grid);
      }
      positions.set(rows[i], tried.x[i], tried.y[i], tried.z[i]);
      rows[rejected] = rows[i];
      rejected += levels[i] < densities[i] ? 0 : 1;
    }
    tried.size = rejected;
  }

  private double[] bounds() {
    double[] values = new double[nodes[0] * nodes[1] * nodes[2]];
    for (int first = 0; first < values.length; first += tried.size) {
      tried.setToNodes(box, nodes, first);
      field.densities(tried, densities);
      System.arraycopy(densities, 0, values, first, tried.size);
    }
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
   * Gives each cell along an axis the highest value of the four nodes nearest to it. That axis must
   * be the fastest index of the values, and is the slowest of the result, so that three calls, one
   * for each axis, restore the order.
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
