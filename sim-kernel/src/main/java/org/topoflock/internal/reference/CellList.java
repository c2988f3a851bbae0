package org.topoflock.internal.reference;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Finds the particles within a radius, through cells that are at least that wide. */
final class CellList {
  private static final int END = -1;

  private final double[][] position;
  private final double[] side;
  private final boolean[] walled;
  private final double radius;
  private final int[] cells = new int[3];
  private final int[] first;
  private final int[] next;

  /** The positions are indexed by axis, then by particle. */
  CellList(double[][] position, double[] side, boolean[] walled, double radius) {
    this.position = position;
    this.side = side;
    this.walled = walled;
    this.radius = radius;
    next = new int[position[0].length];
    double width = radius;
    do {
      for (int axis = 0; axis < 3; axis++) {
        cells[axis] = (int) Math.max(1, side[axis] / width);
      }
      width *= 1.1;
    } while ((double) cells[0] * cells[1] * cells[2] > next.length);
    first = new int[cells[0] * cells[1] * cells[2]];
  }

  void rebuild() {
    Arrays.fill(first, END);
    for (int i = 0; i < next.length; i++) {
      int cell = index(cellOf(i, 0), cellOf(i, 1), cellOf(i, 2));
      next[i] = first[cell];
      first[cell] = i;
    }
  }

  /**
   * Visits every particle whose nearest image is closer than the radius, the centre included. There
   * are no images across a wall.
   */
  void forEachNeighbour(int centre, IntConsumer visitor) {
    int[] alongX = adjacent(centre, 0);
    int[] alongY = adjacent(centre, 1);
    for (int z : adjacent(centre, 2)) {
      for (int y : alongY) {
        for (int x : alongX) {
          for (int other = first[index(x, y, z)]; other != END; other = next[other]) {
            if (squaredDistance(centre, other) < radius * radius) {
              visitor.accept(other);
            }
          }
        }
      }
    }
  }

  private int[] adjacent(int particle, int axis) {
    int count = cells[axis];
    int own = cellOf(particle, axis);
    return count <= 3
        ? IntStream.range(0, count).toArray()
        : new int[] {(own + count - 1) % count, own, (own + 1) % count};
  }

  private double squaredDistance(int i, int j) {
    double sum = 0;
    for (int axis = 0; axis < 3; axis++) {
      double direct = Math.abs(position[axis][i] - position[axis][j]);
      double nearest = direct > side[axis] / 2 && !walled[axis] ? side[axis] - direct : direct;
      sum += nearest * nearest;
    }
    return sum;
  }

  private int cellOf(int particle, int axis) {
    return Math.min(cells[axis] - 1, (int) (position[axis][particle] / side[axis] * cells[axis]));
  }

  private int index(int x, int y, int z) {
    return (z * cells[1] + y) * cells[0] + x;
  }
}
