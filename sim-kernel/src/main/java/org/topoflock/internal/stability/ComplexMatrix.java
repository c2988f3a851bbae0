package org.topoflock.internal.stability;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.exception.MaxCountExceededException;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

/**
 * Complex 4×4 matrices in the flat arrays that the integrators take: the real parts by row, and
 * then the imaginary parts.
 */
final class ComplexMatrix {
  static final int ENTRIES = 16;
  static final int LENGTH = 2 * ENTRIES;

  /** Each is larger than any eigenvalue of a matrix of unit norm. */
  private static final double[] SHIFTS = {2, 3, 5, 7, 11};

  private ComplexMatrix() {}

  static void multiply(double[] a, double[] b, double[] product) {
    for (int row = 0; row < ENTRIES; row += 4) {
      for (int column = 0; column < 4; column++) {
        double real = 0;
        double imaginary = 0;
        for (int left = row, right = column; right < ENTRIES; left++, right += 4) {
          real += a[left] * b[right] - a[ENTRIES + left] * b[ENTRIES + right];
          imaginary += a[left] * b[ENTRIES + right] + a[ENTRIES + left] * b[right];
        }
        product[row + column] = real;
        product[ENTRIES + row + column] = imaginary;
      }
    }
  }

  /** The Frobenius norm. */
  static double norm(double[] matrix) {
    double squares = 0;
    for (int i = 0; i < LENGTH; i++) {
      squares += matrix[i] * matrix[i];
    }
    return Math.sqrt(squares);
  }

  static List<Complex> eigenvalues(double[] matrix) {
    if (norm(matrix) == 0) {
      return Collections.nCopies(4, Complex.ZERO);
    }
    // About once in ten thousand nearly repeated eigenvalues, rounding keeps the library's
    // iteration from ending. Another shift rounds differently.
    for (int attempt = 0; attempt < SHIFTS.length - 1; attempt++) {
      try {
        return eigenvalues(matrix, SHIFTS[attempt]);
      } catch (MaxCountExceededException stalled) {
        // Try the next shift.
      }
    }
    return eigenvalues(matrix, SHIFTS[SHIFTS.length - 1]);
  }

  /**
   * The library takes real matrices, and the real 8×8 form has the conjugate eigenvalues as well.
   * Adding (1 + i) × shift moves ours above the real axis, and keeps the diagonal from vanishing,
   * against which the library measures its convergence.
   */
  private static List<Complex> eigenvalues(double[] matrix, double shift) {
    double norm = norm(matrix);
    double[][] real = new double[8][8];
    for (int row = 0; row < 4; row++) {
      for (int column = 0; column < 4; column++) {
        double added = row == column ? shift : 0;
        real[row][column] = matrix[4 * row + column] / norm + added;
        real[4 + row][column] = matrix[ENTRIES + 4 * row + column] / norm + added;
        real[4 + row][4 + column] = real[row][column];
        real[row][4 + column] = -real[4 + row][column];
      }
    }
    EigenDecomposition eigen = new EigenDecomposition(new Array2DRowRealMatrix(real, false));
    return IntStream.range(0, 8)
        .filter(i -> eigen.getImagEigenvalue(i) > 0)
        .mapToObj(
            i ->
                new Complex(eigen.getRealEigenvalue(i) - shift, eigen.getImagEigenvalue(i) - shift)
                    .multiply(norm))
        .toList();
  }
}
