package org.topoflock.internal.continuum;

import static org.topoflock.model.Distribution.MOMENTS;

import java.util.Arrays;
import org.topoflock.model.Quaternion;

/** The ten fields of the density times the mean of q qᵀ, and the attitude that they point to. */
final class Moments {
  private static final int[] ROW = {0, 0, 0, 0, 1, 1, 1, 2, 2, 3};
  private static final int[] COLUMN = {0, 1, 2, 3, 1, 2, 3, 2, 3, 3};

  /** Enough to part any two eigenvalues that rounding has not made equal. */
  private static final int MOST_SQUARINGS = 60;

  private Moments() {}

  /** Adds one heading's mass, cosine and sine in a stretch of cells. */
  static void add(Quaternion frame, double[][] fields, double[][] moments, int from, int to) {
    double[] a = components(frame);
    double[] b = components(Headings.quarter(frame));
    for (int entry = 0; entry < MOMENTS; entry++) {
      int i = ROW[entry];
      int j = COLUMN[entry];
      double ofMass = (a[i] * a[j] + b[i] * b[j]) / 2;
      double ofCos = (a[i] * a[j] - b[i] * b[j]) / 2;
      double ofSin = (a[i] * b[j] + b[i] * a[j]) / 2;
      double[] sum = moments[entry];
      double[] mass = fields[0];
      double[] cos = fields[1];
      double[] sin = fields[2];
      for (int cell = from; cell < to; cell++) {
        sum[cell] += ofMass * mass[cell] + ofCos * cos[cell] + ofSin * sin[cell];
      }
    }
  }

  static double[] density(double[][] moments) {
    double[] density = new double[moments[0].length];
    Arrays.setAll(density, at -> moments[0][at] + moments[4][at] + moments[7][at] + moments[9][at]);
    return density;
  }

  /** Those of a von Mises law with the order c₁/c₀ about each cell's attitude. */
  static double[][] ofEquilibrium(double[] density, double[][] attitudes, double order) {
    double[][] moments = new double[MOMENTS][density.length];
    for (int entry = 0; entry < MOMENTS; entry++) {
      double[] row = attitudes[ROW[entry]];
      double[] column = attitudes[COLUMN[entry]];
      double even = ROW[entry] == COLUMN[entry] ? (1 - order) / 4 : 0;
      Arrays.setAll(moments[entry], at -> density[at] * (even + order * row[at] * column[at]));
    }
    return moments;
  }

  /** The four components of each cell's leading eigenvector, to rounding error. */
  static double[][] attitudes(double[][] moments, Cores cores) {
    int cells = moments[0].length;
    double[][] attitudes = new double[4][cells];
    cores.split(
        cells,
        MOMENTS,
        (from, to) -> {
          double[] matrix = new double[16];
          double[] square = new double[16];
          for (int cell = from; cell < to; cell++) {
            for (int entry = 0; entry < MOMENTS; entry++) {
              matrix[4 * ROW[entry] + COLUMN[entry]] = moments[entry][cell];
              matrix[4 * COLUMN[entry] + ROW[entry]] = moments[entry][cell];
            }
            project(matrix, square);
            int best = 0;
            for (int i = 1; i < 4; i++) {
              best = matrix[5 * i] > matrix[5 * best] ? i : best;
            }
            double norm = Math.sqrt(dot(matrix, best, best));
            for (int i = 0; i < 4; i++) {
              attitudes[i][cell] = matrix[4 * best + i] / norm;
            }
          }
        });
    return attitudes;
  }

  /** Squares a symmetric matrix until it is the projection on its leading eigenvector. */
  private static void project(double[] matrix, double[] square) {
    double mean = (matrix[0] + matrix[5] + matrix[10] + matrix[15]) / 4;
    double squares = 0;
    for (int i = 0; i < 4; i++) {
      matrix[5 * i] -= mean;
      squares += dot(matrix, i, i);
    }
    // With this shift the leading eigenvalue is also the largest in size, even beside a void.
    double shift = squares > 1e-200 ? Math.sqrt(squares / 12) * 1.01 : 1;
    for (int at = 0; at < 16; at++) {
      matrix[at] = (matrix[at] / shift + (at % 5 == 0 ? 1 : 0)) / 4;
    }
    double trace = 0;
    for (int n = 0; n < MOST_SQUARINGS && (n < 2 || trace < 1 - 1e-8); n++) {
      for (int entry = 0; entry < MOMENTS; entry++) {
        double value = dot(matrix, ROW[entry], COLUMN[entry]);
        square[4 * ROW[entry] + COLUMN[entry]] = value;
        square[4 * COLUMN[entry] + ROW[entry]] = value;
      }
      trace = square[0] + square[5] + square[10] + square[15];
      double scale = 1 / trace;
      for (int at = 0; at < 16; at++) {
        matrix[at] = square[at] * scale;
      }
    }
  }

  private static double dot(double[] matrix, int row, int other) {
    return matrix[4 * row] * matrix[4 * other]
        + matrix[4 * row + 1] * matrix[4 * other + 1]
        + matrix[4 * row + 2] * matrix[4 * other + 2]
        + matrix[4 * row + 3] * matrix[4 * other + 3];
  }

  private static double[] components(Quaternion q) {
    return new double[] {q.w(), q.x(), q.y(), q.z()};
  }
}
