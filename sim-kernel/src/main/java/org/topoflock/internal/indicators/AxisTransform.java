package org.topoflock.internal.indicators;

import java.util.Arrays;

/**
 * The lowest Fourier modes along one axis of a grid of complex values, each a real part followed by
 * an imaginary one. The axis is the fastest index of the values and the slowest of the result, so
 * that one transform for each axis restores the order.
 */
final class AxisTransform {
  private final int bins;

  /** By mode, then by bin. */
  private final double[][] cosines;

  private final double[][] sines;

  /** By bin, the values of all the lines. The compiler vectorises a loop over such plain arrays. */
  private final double[][] plain;

  /** Likewise the values times −i. */
  private final double[][] turned;

  private final double[] sum;
  private final double[] result;
  private double shift = Double.NaN;

  /**
   * Prepares for so many lines of so many bins.
   *
   * @param reach the modes go from minus this to this
   */
  AxisTransform(int bins, int reach, int lines) {
    this.bins = bins;
    cosines = new double[2 * reach + 1][bins];
    sines = new double[2 * reach + 1][bins];
    shiftBy(0);
    plain = new double[bins][2 * lines];
    turned = new double[bins][2 * lines];
    sum = new double[2 * lines];
    result = new double[cosines.length * sum.length];
  }

  /** Adds a fraction of a turn to every wave number, with no change of phase in the middle. */
  void shiftBy(double fraction) {
    if (fraction == shift) {
      return;
    }
    shift = fraction;
    int reach = cosines.length / 2;
    for (int mode = 0; mode < cosines.length; mode++) {
      double halfBin = Math.PI * (mode - reach + shift) / bins;
      // Binning weakens a mode by the factor sinc, which this undoes.
      double gain = halfBin == 0 ? 1 : halfBin / StrictMath.sin(halfBin);
      for (int bin = 0; bin < bins; bin++) {
        double angle = halfBin * (2 * bin + 1) - Math.PI * shift;
        cosines[mode][bin] = gain * StrictMath.cos(angle);
        sines[mode][bin] = gain * StrictMath.sin(angle);
      }
    }
  }

  /** The result is valid until the next call. */
  double[] of(double[] values) {
    for (int bin = 0; bin < bins; bin++) {
      pick(values, bin, plain[bin], turned[bin]);
    }
    for (int mode = 0; mode < cosines.length; mode++) {
      Arrays.fill(sum, 0);
      for (int bin = 0; bin < bins; bin++) {
        addScaled(sum, plain[bin], cosines[mode][bin], turned[bin], sines[mode][bin]);
      }
      System.arraycopy(sum, 0, result, mode * sum.length, sum.length);
    }
    return result;
  }

  private void pick(double[] values, int bin, double[] same, double[] timesMinusI) {
    for (int at = 0; at < same.length; at += 2) {
      double real = values[at * bins + 2 * bin];
      double imaginary = values[at * bins + 2 * bin + 1];
      same[at] = real;
      same[at + 1] = imaginary;
      timesMinusI[at] = imaginary;
      timesMinusI[at + 1] = -real;
    }
  }

  private static void addScaled(
      double[] sum, double[] one, double first, double[] other, double second) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += one[i] * first + other[i] * second;
    }
  }
}
