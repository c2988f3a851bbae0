package org.topoflock.internal.initial;

import org.topoflock.internal.engine.Batch;
import org.topoflock.model.Box;

/** A batch of places in the box, at which a field is worked out all at once. */
final class Places {
  static final int CAPACITY = Batch.CAPACITY;

  final double[] x = new double[CAPACITY];
  final double[] y = new double[CAPACITY];
  final double[] z = new double[CAPACITY];
  int size;

  void set(int index, double x, double y, double z) {
    this.x[index] = x;
    this.y[index] = y;
    this.z[index] = z;
  }

  /** Holds as many nodes of a grid over the box as fit, from the given one on. x counts fastest. */
  void setToNodes(Box box, int[] nodes, int first) {
    size = Math.min(CAPACITY, nodes[0] * nodes[1] * nodes[2] - first);
    for (int index = 0; index < size; index++) {
      int node = first + index;
      set(
          index,
          along(box.x(), node % nodes[0], nodes[0]),
          along(box.y(), node / nodes[0] % nodes[1], nodes[1]),
          along(box.z(), node / nodes[0] / nodes[1], nodes[2]));
    }
  }

  /**
   * One of so many nodes along a side. The ends lie just inside the box, as every particle does.
   */
  private static double along(double side, int node, int nodes) {
    return side * Math.max(1e-9, Math.min(1 - 1e-9, node / Math.max(1.0, nodes - 1)));
  }
}
