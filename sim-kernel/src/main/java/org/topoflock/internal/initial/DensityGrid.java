package org.topoflock.internal.initial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;

/**
 * An envelope guessed from the density at the nodes of a grid. Stored runs were drawn from it, so
 * any change to its cells or their heights changes their bits.
 */
final class DensityGrid {
  /** The grid's nodes along an axis, by the number of axes along which the density varies. */
  private static final int[] NODES = {1, 1 << 14, 257, 49};

  /** Room for a peak between the places where the density is known. */
  static final double MARGIN = 1.1;

  /** Every cell gets this share of the mean height at least. */
  private static final double FLOOR = 0.01;

  private final UserField field;
  private final int[] nodes = new int[3];
  private final int[] counts = new int[3];
  private final List<Cell> cells = new ArrayList<>();

  DensityGrid(UserField field) {
    this.field = field;
    List<Axis> axes = List.of(Axis.values());
    List<Axis> varying = field.densityAxes();
    for (int axis = 0; axis < 3; axis++) {
      nodes[axis] = varying.contains(axes.get(axis)) ? NODES[varying.size()] : 1;
      counts[axis] = Math.max(1, nodes[axis] - 1);
    }
    double[] heights = heights();
    Box box = field.box();
    List<Cell.Span> alongX = spans(box.x(), counts[0]);
    List<Cell.Span> alongY = spans(box.y(), counts[1]);
    for (Cell.Span z : spans(box.z(), counts[2])) {
      for (Cell.Span y : alongY) {
        for (Cell.Span x : alongX) {
          cells.add(new Cell(x, y, z, 0, heights[cells.size()]));
        }
      }
    }
  }

  /** x counts fastest. */
  List<Cell> cells() {
    return cells;
  }

  /** The index of the cell that holds a place, or of one so many cells on from it. */
  int indexAt(Place place, int alongX, int alongY, int alongZ) {
    Box box = field.box();
    int layer = part(2, place.z() / box.z(), alongZ);
    int row = layer * counts[1] + part(1, place.y() / box.y(), alongY);
    return row * counts[0] + part(0, place.x() / box.x(), alongX);
  }

  private int part(int axis, double share, int offset) {
    return Math.max(0, Math.min(counts[axis] - 1, (int) (share * counts[axis]) + offset));
  }

  /** For each cell that the density may top, a cell from that height up to the density's bound. */
  List<Cell> doubts() {
    List<Cell> doubts = new ArrayList<>();
    addDoubts(new int[3], counts, doubts);
    return doubts;
  }

  /** Halves a block of cells until one bound clears a whole part. */
  private void addDoubts(int[] from, int[] to, List<Cell> doubts) {
    Cell first = cell(from[0], from[1], from[2]);
    Cell last = cell(to[0] - 1, to[1] - 1, to[2] - 1);
    double ceiling =
        field.densityCeiling(axis -> first.along(axis).range().union(last.along(axis).range()));
    if (clears(from, to, ceiling)) {
      return;
    }
    int widest = 0;
    for (int axis = 1; axis < 3; axis++) {
      widest = to[axis] - from[axis] > to[widest] - from[widest] ? axis : widest;
    }
    if (to[widest] - from[widest] == 1) {
      doubts.add(new Cell(first.x(), first.y(), first.z(), first.height(), ceiling));
      return;
    }
    int[] lowerEnd = to.clone();
    int[] upperStart = from.clone();
    lowerEnd[widest] = (from[widest] + to[widest]) / 2;
    upperStart[widest] = lowerEnd[widest];
    addDoubts(from, lowerEnd, doubts);
    addDoubts(upperStart, to, doubts);
  }

  private boolean clears(int[] from, int[] to, double ceiling) {
    for (int z = from[2]; z < to[2]; z++) {
      for (int y = from[1]; y < to[1]; y++) {
        for (int x = from[0]; x < to[0]; x++) {
          if (cell(x, y, z).height() < ceiling) {
            return false;
          }
        }
      }
    }
    return true;
  }

  private Cell cell(int x, int y, int z) {
    return cells.get((z * counts[1] + y) * counts[0] + x);
  }

  private static List<Cell.Span> spans(double side, int count) {
    return IntStream.range(0, count).mapToObj(i -> new Cell.Span(side, i, count)).toList();
  }

  private double[] heights() {
    double[] values = new double[nodes[0] * nodes[1] * nodes[2]];
    Places places = new Places();
    double[] densities = new double[Places.CAPACITY];
    for (int first = 0; first < values.length; first += places.size) {
      places.setToNodes(field.box(), nodes, first);
      field.densities(places, densities);
      System.arraycopy(densities, 0, values, first, places.size);
    }
    double[] highest = highestNearby(highestNearby(highestNearby(values, 0), 1), 2);
    double mean = Arrays.stream(highest).average().orElseThrow();
    if (!(mean < Double.MAX_VALUE / highest.length)) {
      throw new IllegalArgumentException(field.source("density") + " is too large to add up");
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
    double[] highest = new double[lines * counts[axis]];
    for (int line = 0; line < lines; line++) {
      for (int cell = 0; cell < counts[axis]; cell++) {
        for (int node = Math.max(0, cell - 1); node < Math.min(nodes[axis], cell + 3); node++) {
          highest[cell * lines + line] =
              Math.max(highest[cell * lines + line], values[line * nodes[axis] + node]);
        }
      }
    }
    return highest;
  }
}
