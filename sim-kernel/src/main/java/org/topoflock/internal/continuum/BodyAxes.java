package org.topoflock.internal.continuum;

import org.topoflock.model.Distribution;

/** Between quaternions and the macroscopic fields: the density, then Ω, u and v by component. */
final class BodyAxes {
  private BodyAxes() {}

  static double[][] of(double[] density, double[][] attitudes) {
    double[][] fields = new double[MacroscopicEquation.FIELDS][density.length];
    fields[0] = density;
    for (int cell = 0; cell < density.length; cell++) {
      double w = attitudes[0][cell];
      for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3;
        int k = (i + 2) % 3;
        double own = attitudes[1 + i][cell];
        double next = attitudes[1 + j][cell];
        double last = attitudes[1 + k][cell];
        fields[entry(i, i)][cell] = 1 - 2 * (next * next + last * last);
        fields[entry(j, i)][cell] = 2 * (own * next + w * last);
        fields[entry(k, i)][cell] = 2 * (own * last - w * next);
      }
    }
    return fields;
  }

  /** The rotations that are nearest to the axes. */
  static double[][] attitudes(double[][] a, Cores cores) {
    double[][] moments = new double[Distribution.MOMENTS][a[0].length];
    int[] squares = {4, 7, 9};
    int[] products = {8, 6, 5};
    // Each entry of q qᵀ is linear in the matrix. Their common factor and offset do not matter.
    for (int cell = 0; cell < a[0].length; cell++) {
      for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3;
        int k = (i + 2) % 3;
        moments[0][cell] += 2 * a[entry(i, i)][cell];
        moments[1 + i][cell] = a[entry(k, j)][cell] - a[entry(j, k)][cell];
        moments[squares[i]][cell] = 2 * a[entry(i, i)][cell];
        moments[products[i]][cell] = a[entry(k, j)][cell] + a[entry(j, k)][cell];
      }
    }
    return Moments.attitudes(moments, cores);
  }

  private static int entry(int component, int axis) {
    return 1 + 3 * axis + component;
  }
}
