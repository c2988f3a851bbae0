package org.topoflock.internal.continuum;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.topoflock.model.Axis;
import org.topoflock.model.Mesh;

/**
 * Room for one row of a mesh along an axis, and its Fourier modes. Two real rows go through a
 * transform together, as the two parts of a complex one. Between walls a row is unfolded: it runs
 * there and back, which makes it periodic. Not thread-safe.
 */
final class Line {
  /**
   * Weaker modes are rounding errors, and are dropped before an instability can amplify them: the
   * filter of Krasny, J. Fluid Mech. 167 (1986).
   */
  private static final double ROUNDING = 1e-13;

  final int size;
  final double[] real;
  final double[] imaginary;

  private final double[][] parts;
  private final double[][] swapped;
  private final int cells;
  private final int stride;
  private final int rows;
  private final double length;

  Line(Mesh mesh, Axis axis, boolean unfolded) {
    cells = mesh.cells(axis);
    stride = mesh.stride(axis);
    rows = mesh.cells() / cells;
    size = unfolded ? 2 * cells : cells;
    length = mesh.box().side(axis) * size / cells;
    real = new double[size];
    imaginary = new double[size];
    parts = new double[][] {real, imaginary};
    swapped = new double[][] {imaginary, real};
  }

  int rows() {
    return rows;
  }

  /** The signed number of waves in the line. */
  int waves(int mode) {
    return 2 * mode <= size ? mode : mode - size;
  }

  double waveNumber(int mode) {
    return 2 * Math.PI * waves(mode) / length;
  }

  double[] byMode(IntToDoubleFunction value) {
    return IntStream.range(0, size).mapToDouble(value).toArray();
  }

  void load(double[] field, int row, double[] part) {
    load(field, field, row, part);
  }

  /** Copies a row into a part. The way back, if there is one, is from a field of its own. */
  void load(double[] there, double[] back, int row, double[] part) {
    int first = firstOf(row);
    for (int i = 0; i < cells; i++) {
      part[i] = there[first + i * stride];
    }
    for (int i = 0; i < size - cells; i++) {
      part[size - 1 - i] = back[first + i * stride];
    }
  }

  void store(double[] part, int row, double[] field) {
    int first = firstOf(row);
    for (int i = 0; i < cells; i++) {
      field[first + i * stride] = part[i];
    }
  }

  void store(double[] part, int row, double[] there, double[] back) {
    store(part, row, there);
    int first = firstOf(row);
    for (int i = 0; i < size - cells; i++) {
      back[first + i * stride] = part[size - 1 - i];
    }
  }

  /** Multiplies the way back by a complex number. */
  void turnBack(double cos, double sin) {
    for (int i = cells; i < size; i++) {
      double x = real[i];
      real[i] = x * cos - imaginary[i] * sin;
      imaginary[i] = x * sin + imaginary[i] * cos;
    }
  }

  /** Gives the modes, times the size. */
  void toModes() {
    FastFourierTransformer.transformInPlace(
        parts, DftNormalization.STANDARD, TransformType.FORWARD);
  }

  /** Sums the modes. Swapping the parts gives the inverse transform without its division. */
  void toValues() {
    FastFourierTransformer.transformInPlace(
        swapped, DftNormalization.STANDARD, TransformType.FORWARD);
  }

  /** Multiplies each mode of the values by a complex gain. */
  void filter(double[] gainReal, double[] gainImaginary) {
    toModes();
    double floor = ROUNDING * size;
    double scale = 1.0 / size;
    for (int mode = 0; mode < size; mode++) {
      double x = real[mode];
      double y = imaginary[mode];
      double kept = mode == 0 || Math.abs(x) + Math.abs(y) > floor ? scale : 0;
      real[mode] = kept * (x * gainReal[mode] - y * gainImaginary[mode]);
      imaginary[mode] = kept * (x * gainImaginary[mode] + y * gainReal[mode]);
    }
    toValues();
  }

  private int firstOf(int row) {
    return row % stride + row / stride * stride * cells;
  }
}
