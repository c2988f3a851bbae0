package org.topoflock.internal.topology;

import org.topoflock.model.Axis;

/** The sum of q qᵀ in each cell, with the same bits for any order of the particles. */
final class Moments {
  /** The upper triangle, row by row: ww, wx, wy, wz, xx, xy, xz, yy, yz, zz. */
  static final int ENTRIES = 10;

  private final Lattice lattice;
  private final double[] sums;
  private final double perX;
  private final double perY;
  private final double perZ;

  /** Adding this and taking it away drops a term's last bits, after which sums are exact. */
  private final double rounder;

  Moments(Lattice lattice, int particles) {
    this.lattice = lattice;
    sums = new double[ENTRIES * lattice.cells()];
    perX = 1 / lattice.spacing(Axis.X);
    perY = 1 / lattice.spacing(Axis.Y);
    perZ = 1 / lattice.spacing(Axis.Z);
    rounder = Math.scalb(1.5, Integer.SIZE - Integer.numberOfLeadingZeros(particles));
  }

  /** The cells' worth of particles behind a smoothed value along a side: 1 / Σ weight². */
  static double cellsSmoothedOver(int cellsAlongTheSide) {
    return cellsAlongTheSide == 1 ? 1 : 8.0 / 3;
  }

  /** Adds a particle, whose position lies in the closed box. */
  void add(double atX, double atY, double atZ, double w, double x, double y, double z) {
    int at =
        ENTRIES
            * lattice.cell(
                Math.min(lattice.alongX() - 1, (int) (atX * perX)),
                Math.min(lattice.alongY() - 1, (int) (atY * perY)),
                Math.min(lattice.alongZ() - 1, (int) (atZ * perZ)));
    sums[at] += rounded(w * w);
    sums[at + 1] += rounded(w * x);
    sums[at + 2] += rounded(w * y);
    sums[at + 3] += rounded(w * z);
    sums[at + 4] += rounded(x * x);
    sums[at + 5] += rounded(x * y);
    sums[at + 6] += rounded(x * z);
    sums[at + 7] += rounded(y * y);
    sums[at + 8] += rounded(y * z);
    sums[at + 9] += rounded(z * z);
  }

  private double rounded(double term) {
    return term + rounder - rounder;
  }

  /** Ends the adding, and averages with the weights ¼, ½, ¼ along each side. */
  double[] smoothed() {
    double[] from = sums;
    double[] to = new double[sums.length];
    for (Axis axis : Axis.values()) {
      if (lattice.cells(axis) > 1) {
        int stride = ENTRIES * lattice.stride(axis);
        int last = stride * (lattice.cells(axis) - 1);
        for (int first = 0; first < from.length; first += last + stride) {
          average(from, to, first, first + stride, last, stride);
          average(from, to, first + stride, first + last, -stride, stride);
          average(from, to, first + last, first + last + stride, -stride, -last);
        }
        double[] spent = from;
        from = to;
        to = spent;
      }
    }
    return from;
  }

  private static void average(
      double[] from, double[] to, int start, int end, int behind, int ahead) {
    for (int at = start; at < end; at++) {
      to[at] = 0.25 * (from[at + behind] + from[at + ahead]) + 0.5 * from[at];
    }
  }
}
