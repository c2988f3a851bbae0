package org.topoflock.internal.topology;

/**
 * The sign between each cell and the next along each axis: −1 if the quaternion must be negated to
 * go on continuously, and 0 if that cannot be known. A cell at a wall is its own next, so no square
 * spans a wall.
 *
 * <p>Between clear cells it is the sign of their dot product. Elsewhere the attitudes are noise, so
 * the signs are continued from the rim such that no square is pierced unless it must be. A void
 * thus holds a defect only if the attitude round it says so.
 */
final class Links {
  private final byte[][] signs = new byte[3][];
  private final int[][] next = new int[3][];
  private final int[][] previous = new int[3][];

  /** The signs that were continued, as 3 × cell + axis, in the order of their setting. */
  private int[] continued = {};

  private int size;

  Links(AttitudeField field) {
    Lattice lattice = field.lattice();
    int unknown = 0;
    for (int axis = 0; axis < 3; axis++) {
      int[] ahead = lattice.shifted(Lattice.AXES.get(axis), 1);
      byte[] along = new byte[lattice.cells()];
      for (int cell = 0; cell < along.length; cell++) {
        if (ahead[cell] == cell) {
          along[cell] = 1;
        } else if (field.isClear(cell) && field.isClear(ahead[cell])) {
          along[cell] = (byte) (field.attitude(cell).dot(field.attitude(ahead[cell])) < 0 ? -1 : 1);
        } else {
          unknown++;
        }
      }
      next[axis] = ahead;
      signs[axis] = along;
    }
    if (unknown > 0) {
      for (int axis = 0; axis < 3; axis++) {
        previous[axis] = lattice.shifted(Lattice.AXES.get(axis), -1);
      }
      continued = new int[unknown];
      continueFromTheRims(field);
    }
  }

  /** The product round the square that starts at a cell and spans two axes. */
  int roundSquare(int cell, int a, int b) {
    return signs[a][cell] * signs[b][next[a][cell]] * signs[a][next[b][cell]] * signs[b][cell];
  }

  /** The product along the straight loop round the box through a cell. */
  int roundBox(int cell, int axis) {
    int product = signs[axis][cell];
    for (int at = next[axis][cell]; at != cell; at = next[axis][at]) {
      product *= signs[axis][at];
    }
    return product;
  }

  private void continueFromTheRims(AttitudeField field) {
    int cells = signs[0].length;
    int[] patch = new int[cells];
    int[] reached = new int[cells];
    boolean[] isReached = new boolean[cells];
    int count = 0;
    for (int cell = 0; cell < cells; cell++) {
      patch[cell] = cell;
      if (field.isClear(cell)) {
        isReached[cell] = true;
        reached[count++] = cell;
      }
    }
    for (int axis = 0; axis < 3; axis++) {
      for (int cell = 0; cell < cells; cell++) {
        if (signs[axis][cell] != 0) {
          join(patch, cell, next[axis][cell]);
        }
      }
    }
    // A link between two patches closes no loop, so any sign will do. Going breadth first leaves
    // a defect in the middle of its void.
    for (int i = 0; i < count; i++) {
      for (int side = 0; side < 6; side++) {
        int axis = side / 2;
        int other = (side % 2 == 0 ? next : previous)[axis][reached[i]];
        int from = side % 2 == 0 ? reached[i] : other;
        if (signs[axis][from] == 0 && join(patch, reached[i], other)) {
          set(from, axis, 1);
          if (!isReached[other]) {
            isReached[other] = true;
            reached[count++] = other;
          }
        }
      }
    }
    for (int i = 0; i < size; i++) {
      int cell = continued[i] / 3;
      int axis = continued[i] % 3;
      for (int across = (axis + 1) % 3; across != axis; across = (across + 1) % 3) {
        closeSquare(cell, axis, across);
        closeSquare(previous[across][cell], axis, across);
      }
    }
  }

  /** If a square lacks one sign, gives it the one that leaves the square unpierced. */
  private void closeSquare(int cell, int a, int b) {
    int first = signs[a][cell];
    int second = signs[b][next[a][cell]];
    int third = signs[a][next[b][cell]];
    int fourth = signs[b][cell];
    if (first * first + second * second + third * third + fourth * fourth == 3) {
      set(
          second == 0 ? next[a][cell] : third == 0 ? next[b][cell] : cell,
          first == 0 || third == 0 ? a : b,
          (first | 1) * (second | 1) * (third | 1) * (fourth | 1));
    }
  }

  private void set(int cell, int axis, int sign) {
    signs[axis][cell] = (byte) sign;
    continued[size++] = 3 * cell + axis;
  }

  /** Merges the patches of two cells, and tells whether they were apart. */
  private static boolean join(int[] patch, int one, int other) {
    int a = root(patch, one);
    int b = root(patch, other);
    patch[Math.max(a, b)] = Math.min(a, b);
    return a != b;
  }

  private static int root(int[] patch, int cell) {
    int at = cell;
    while (patch[at] != at) {
      patch[at] = patch[patch[at]];
      at = patch[at];
    }
    return at;
  }
}
