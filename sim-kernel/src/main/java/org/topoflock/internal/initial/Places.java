package org.topoflock.internal.initial;

import org.topoflock.internal.engine.Batch;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;
import org.topoflock.model.Mesh;

/** A batch of places in the box, at which a field is worked out all at once. */
final class Places {
  static final int CAPACITY = Batch.CAPACITY;

  /** The ends of a side lie this far inside the box, as every particle does. */
  private static final double INSET = 1e-9;

  /** The root of g⁴ = g + 1, whose inverse powers step evenly through a cube. */
  private static final double G = 1.2207440846057596;

  final double[] x = new double[CAPACITY];
  final double[] y = new double[CAPACITY];
  final double[] z = new double[CAPACITY];
  int size;

  /** What else a formula may read at each place, by {@link Formula.Variable}. */
  final double[][] variables;

  Places() {
    this(0);
  }

  Places(int variables) {
    this.variables = new double[variables][CAPACITY];
  }

  static Places of(double x, double y, double z) {
    Places one = new Places();
    one.set(one.size++, x, y, z);
    return one;
  }

  /** A full batch from end to end of an axis. Lines of successive numbers spread over the box. */
  static Places line(Box box, Axis along, int number) {
    Places line = new Places();
    line.size = CAPACITY;
    for (Axis axis : Axis.values()) {
      for (int i = 0; i < CAPACITY; i++) {
        double share =
            axis == along ? INSET + (1 - 2 * INSET) * i / (CAPACITY - 1) : spread(number, axis);
        line.along(axis)[i] = box.side(axis) * share;
      }
    }
    return line;
  }

  /** A coordinate of the nth point of a sequence that fills the unit cube evenly. */
  static double spread(long n, Axis axis) {
    double step = axis == Axis.X ? 1 / G : axis == Axis.Y ? 1 / (G * G) : 1 / (G * G * G);
    double sum = 0.1 + (double) n * step;
    return Math.max(INSET, sum - Math.floor(sum));
  }

  double[] along(Axis axis) {
    return axis == Axis.X ? x : axis == Axis.Y ? y : z;
  }

  Place get(int index) {
    return new Place(x[index], y[index], z[index]);
  }

  Places only(int[] rows) {
    Places some = new Places(variables.length);
    for (int row : rows) {
      for (int i = 0; i < variables.length; i++) {
        some.variables[i][some.size] = variables[i][row];
      }
      some.set(some.size++, x[row], y[row], z[row]);
    }
    return some;
  }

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
          node(box.x(), node % nodes[0], nodes[0]),
          node(box.y(), node / nodes[0] % nodes[1], nodes[1]),
          node(box.z(), node / nodes[0] / nodes[1], nodes[2]));
    }
  }

  /** Likewise the centres of a mesh's cells. */
  void setToCentres(Mesh mesh, int first) {
    size = Math.min(CAPACITY, mesh.cells() - first);
    for (Axis axis : Axis.values()) {
      for (int index = 0; index < size; index++) {
        along(axis)[index] = mesh.centre(first + index, axis);
      }
    }
  }

  private static double node(double side, int node, int nodes) {
    return side * Math.max(INSET, Math.min(1 - INSET, node / Math.max(1.0, nodes - 1)));
  }
}
