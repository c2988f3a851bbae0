package org.topoflock.internal.topology;

import org.topoflock.model.Axis;
import org.topoflock.model.ParticleStream;
import org.topoflock.model.Particles;

/** The sum of q qᵀ in each cell, with the same bits for any order of the particles. */
final class Moments implements ParticleStream.Reader {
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

  /** The share of those that a cell has, which is less at a wall, with its weights ¾ and ¼. */
  static double shareSmoothedOver(Lattice lattice, int cell) {
    double share = 1;
    for (Axis axis : lattice.walls()) {
      int layer = lattice.layer(cell, axis);
      share *= (layer == 0) != (layer == lattice.cells(axis) - 1) ? 0.6 : 1;
    }
    return share;
  }

  @Override
  public void read(double[] rows, int count) {
    for (int row = 0; row < Particles.FIELDS * count; row += Particles.FIELDS) {
      int cell =
          lattice.cell(
              layer(rows[row] * perX, Axis.X),
              layer(rows[row + 1] * perY, Axis.Y),
              layer(rows[row + 2] * perZ, Axis.Z));
      double w = rows[row + 3];
      double x = rows[row + 4];
      double y = rows[row + 5];
      double z = rows[row + 6];
      int at = ENTRIES * cell;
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
  }

  private int layer(double place, Axis axis) {
    int layer = (int) place;
    return place >= 0 && layer < lattice.cells(axis)
        ? layer
        : lattice.inside(axis, (long) Math.floor(place));
  }

  private double rounded(double term) {
    return term + rounder - rounder;
  }

  /**
   * Ends the adding, and averages in place with the weights ¼, ½, ¼ along each side. A layer at a
   * wall stands in for the one beyond it.
   */
  double[] smoothed() {
    for (Axis axis : Axis.values()) {
      if (lattice.cells(axis) > 1) {
        smooth(
            ENTRIES * lattice.mesh().stride(axis),
            lattice.cells(axis),
            lattice.walls().contains(axis));
      }
    }
    return sums;
  }

  private void smooth(int stride, int layers, boolean walled) {
    double[] behind = new double[stride];
    double[] beyond = new double[stride];
    int last = stride * (layers - 1);
    for (int first = 0; first < sums.length; first += last + stride) {
      System.arraycopy(sums, walled ? first + last : first, beyond, 0, stride);
      System.arraycopy(sums, walled ? first : first + last, behind, 0, stride);
      for (int start = first; start < first + last; start += stride) {
        average(behind, start, sums, start + stride);
      }
      average(behind, first + last, beyond, 0);
    }
  }

  /** Smooths one layer, and leaves its old values in {@code behind} for the next. */
  private void average(double[] behind, int start, double[] ahead, int aheadStart) {
    for (int i = 0; i < behind.length; i++) {
      double own = sums[start + i];
      sums[start + i] = 0.25 * (behind[i] + ahead[aheadStart + i]) + 0.5 * own;
      behind[i] = own;
    }
  }
}
