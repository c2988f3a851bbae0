package org.topoflock.internal.topology;

import java.util.Arrays;
import org.topoflock.model.Distribution;
import org.topoflock.model.Parameters;
import org.topoflock.model.ParticleStream;
import org.topoflock.model.Quaternion;

/** The smoothed density and mean attitude in each cell of a lattice that suits the run. */
public final class AttitudeField {
  /**
   * The least gap between the two leading eigenvalues, times the root of the particles' number. A
   * twist that is smoothed away passes it with the probability exp(−2.5²) = 0.2%, a gas never.
   */
  private static final double LEAST_SIGNAL = 2.5;

  /** Enough to part eigenvalues that differ by 0.1%. */
  private static final int MOST_SQUARINGS = 12;

  /** At N = ∞, the mean density counts as so many particles, which asks for a gap of 0.001. */
  private static final double NOISELESS = 6.25e6;

  private final Lattice lattice;
  private final double meanCount;

  /** The particles behind a cell's moments, for each unit of their trace. */
  private final double evidence;

  private final double[] counts;
  private final double[] attitudes;
  private final double[] orders;
  private final boolean[] clear;

  private AttitudeField(Lattice lattice, double[] moments, double meanCount, double evidence) {
    this.lattice = lattice;
    this.meanCount = meanCount;
    this.evidence = evidence;
    counts = new double[lattice.cells()];
    attitudes = new double[4 * lattice.cells()];
    orders = new double[lattice.cells()];
    clear = new boolean[lattice.cells()];
    for (int cell = 0; cell < counts.length; cell++) {
      diagonalize(moments, cell);
    }
  }

  /** The field of all a run's particles, or of a random sample of them. */
  public static AttitudeField of(Parameters run, ParticleStream particles) {
    return on(Lattice.suiting(run, particles.count()), particles);
  }

  /** The field on the solver's own cells, which has no noise to smooth. */
  public static AttitudeField of(Parameters run, Distribution swarm) {
    Lattice lattice = new Lattice(swarm.mesh(), run.walls());
    double[][] fields = swarm.moments(swarm.mesh());
    double[] moments = new double[Moments.ENTRIES * lattice.cells()];
    Arrays.setAll(moments, at -> fields[at % Moments.ENTRIES][at / Moments.ENTRIES]);
    return new AttitudeField(lattice, moments, 1, NOISELESS);
  }

  public static AttitudeField on(Lattice lattice, ParticleStream particles) {
    Moments moments = new Moments(lattice, particles.count());
    particles.forEach(moments);
    double cellsSmoothedOver =
        Moments.cellsSmoothedOver(lattice.mesh().alongX())
            * Moments.cellsSmoothedOver(lattice.mesh().alongY())
            * Moments.cellsSmoothedOver(lattice.mesh().alongZ());
    return new AttitudeField(
        lattice,
        moments.smoothed(),
        (double) particles.count() / lattice.cells(),
        cellsSmoothedOver);
  }

  public Lattice lattice() {
    return lattice;
  }

  /** As a multiple of the box's mean. */
  public double density(int cell) {
    return counts[cell] / meanCount;
  }

  /** Of either sign, and the identity where there are no particles. */
  public Quaternion attitude(int cell) {
    int at = 4 * cell;
    return new Quaternion(attitudes[at], attitudes[at + 1], attitudes[at + 2], attitudes[at + 3]);
  }

  /** (4λ − 1) / 3 for the leading eigenvalue λ: c₁/c₀ in a flock, near 0 in a gas, 0 in a void. */
  public double order(int cell) {
    return orders[cell];
  }

  /** Whether the attitude stands out from the noise, unlike in a void, a gas or a defect's core. */
  public boolean isClear(int cell) {
    return clear[cell];
  }

  /** Whether most particles are in clear cells, so that there is an attitude to follow. */
  public boolean isOrdered() {
    double balance = 0;
    for (int cell = 0; cell < counts.length; cell++) {
      balance += clear[cell] ? counts[cell] : -counts[cell];
    }
    return balance > 0;
  }

  /** Squares the cell's matrix until only the projection on its leading eigenvector is left. */
  private void diagonalize(double[] m, int cell) {
    int at = Moments.ENTRIES * cell;
    double count = m[at] + m[at + 4] + m[at + 7] + m[at + 9];
    counts[cell] = Math.max(0, count);
    if (count <= 0) {
      attitudes[4 * cell] = 1;
      return;
    }
    double ww = m[at];
    double wx = m[at + 1];
    double wy = m[at + 2];
    double wz = m[at + 3];
    double xx = m[at + 4];
    double xy = m[at + 5];
    double xz = m[at + 6];
    double yy = m[at + 7];
    double yz = m[at + 8];
    double zz = m[at + 9];
    double trace = count;
    double squares = 0;
    for (int squaring = 0; squaring < MOST_SQUARINGS; squaring++) {
      double scale = 1 / (trace * trace);
      double nextWw = ww * ww + wx * wx + wy * wy + wz * wz;
      double nextWx = ww * wx + wx * xx + wy * xy + wz * xz;
      double nextWy = ww * wy + wx * xy + wy * yy + wz * yz;
      double nextWz = ww * wz + wx * xz + wy * yz + wz * zz;
      double nextXx = wx * wx + xx * xx + xy * xy + xz * xz;
      double nextXy = wx * wy + xx * xy + xy * yy + xz * yz;
      double nextXz = wx * wz + xx * xz + xy * yz + xz * zz;
      double nextYy = wy * wy + xy * xy + yy * yy + yz * yz;
      double nextYz = wy * wz + xy * xz + yy * yz + yz * zz;
      double nextZz = wz * wz + xz * xz + yz * yz + zz * zz;
      ww = scale * nextWw;
      wx = scale * nextWx;
      wy = scale * nextWy;
      wz = scale * nextWz;
      xx = scale * nextXx;
      xy = scale * nextXy;
      xz = scale * nextXz;
      yy = scale * nextYy;
      yz = scale * nextYz;
      zz = scale * nextZz;
      trace = ww + xx + yy + zz;
      squares = squaring == 0 ? trace : squares;
      // The other eigenvalues are now under 0.1% of the first.
      if (trace > 0.94) {
        break;
      }
    }
    double most = Math.max(Math.max(ww, xx), Math.max(yy, zz));
    double w = most == ww ? ww : most == xx ? wx : most == yy ? wy : wz;
    double x = most == ww ? wx : most == xx ? xx : most == yy ? xy : xz;
    double y = most == ww ? wy : most == xx ? xy : most == yy ? yy : yz;
    double z = most == ww ? wz : most == xx ? xz : most == yy ? yz : zz;
    double norm = w * w + x * x + y * y + z * z;
    double leading =
        (w * (m[at] * w + 2 * (m[at + 1] * x + m[at + 2] * y + m[at + 3] * z))
                + x * (m[at + 4] * x + 2 * (m[at + 5] * y + m[at + 6] * z))
                + y * (m[at + 7] * y + 2 * m[at + 8] * z)
                + z * m[at + 9] * z)
            / (norm * count);
    double unit = 1 / Math.sqrt(norm);
    attitudes[4 * cell] = unit * w;
    attitudes[4 * cell + 1] = unit * x;
    attitudes[4 * cell + 2] = unit * y;
    attitudes[4 * cell + 3] = unit * z;
    orders[cell] = (4 * leading - 1) / 3;
    double gap = leading - secondAtMost(leading, squares);
    double behind = count * evidence * Moments.shareSmoothedOver(lattice, cell);
    clear[cell] = gap > 0 && gap * gap * behind > LEAST_SIGNAL * LEAST_SIGNAL;
  }

  /**
   * Samuelson's bound on the second of four eigenvalues that add up to 1. It is exact if the last
   * two are equal, as in a twist.
   */
  private static double secondAtMost(double first, double sumOfSquares) {
    double mean = (1 - first) / 3;
    double variance = (sumOfSquares - first * first) / 3 - mean * mean;
    return mean + Math.sqrt(2 * Math.max(0, variance));
  }
}
