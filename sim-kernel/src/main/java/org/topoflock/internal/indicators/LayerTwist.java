package org.topoflock.internal.indicators;

import static org.topoflock.internal.indicators.TwistGrid.COMPONENTS;

/**
 * The twist from wall to wall: the sum of the angles by which the attitude rolls about its own
 * heading from each layer of a {@link TwistGrid} to the next. A bin is compared only with the one
 * straight ahead, so no mean direction enters, and a twist along another axis does not blur it.
 */
final class LayerTwist {
  /** Rayleigh's statistic of a step's pairs of bins, which noise passes once in 150 times. */
  private static final double SIGNIFICANT = 5;

  /** The least density times order. A field has no noise that would mask its rounding errors. */
  private static final double FAINTEST = 0.01;

  /** The share of the swarm through which the roll must be followed without a break. */
  private static final double NEARLY_ALL = 0.95;

  /** Finer than any run can tell, and short as text. */
  private static final double STEPS_A_TURN = 1e4;

  /** For each step between two layers, the sum of its pairs' phasors, and of their squares. */
  private final double[] cos;

  private final double[] sin;
  private final double[] squares;
  private final double faintest;

  /**
   * Compares the layers of a grid's sums.
   *
   * @param stride how many bins apart two neighbours along the axis are
   * @param mass that of the whole swarm
   */
  LayerTwist(double[] sums, int stride, int layers, double mass) {
    cos = new double[layers - 1];
    sin = new double[layers - 1];
    squares = new double[layers - 1];
    int bins = sums.length / COMPONENTS;
    for (int bin = 0; bin < bins; bin++) {
      int step = bin / stride % layers;
      if (step < layers - 1) {
        addPair(step, sums, COMPONENTS * bin, COMPONENTS * (bin + stride));
      }
    }
    faintest = FAINTEST * FAINTEST * mass * mass / bins / layers;
  }

  /** NaN unless one stretch of clear steps holds nearly all the swarm. */
  double turns() {
    double whole = 0;
    for (int step = 0; step < cos.length; step++) {
      whole += weight(step);
    }
    for (int first = 0, end; first < cos.length; first = end + 1) {
      double held = 0;
      double angle = 0;
      for (end = first; end < cos.length && isClear(end); end++) {
        held += weight(end);
        angle += angle(end);
      }
      if (held > NEARLY_ALL * whole) {
        // The steps join the layers' middles, which leaves half a layer at each end.
        angle += (angle(first) + angle(end - 1)) / 2;
        return (double) Math.round(STEPS_A_TURN * angle / (2 * Math.PI)) / STEPS_A_TURN;
      }
    }
    return Double.NaN;
  }

  /** The phasor is ψ of the second bin in the frame of the first, times both their masses. */
  private void addPair(int step, double[] sums, int one, int next) {
    double real = 0;
    double imaginary = 0;
    for (int u = 0, v = 3; u < 3; u++, v++) {
      real += (sums[next + u] * sums[one + u] + sums[next + v] * sums[one + v]) / 2;
      imaginary += (sums[next + u] * sums[one + v] - sums[next + v] * sums[one + u]) / 2;
    }
    cos[step] += real;
    sin[step] += imaginary;
    squares[step] += real * real + imaginary * imaginary;
  }

  private boolean isClear(int step) {
    double power = cos[step] * cos[step] + sin[step] * sin[step];
    return power > SIGNIFICANT * squares[step] && power > faintest * faintest;
  }

  /** In proportion to the mass of the step's layers, of which the squares hold four factors. */
  private double weight(int step) {
    return Math.sqrt(Math.sqrt(squares[step]));
  }

  private double angle(int step) {
    return StrictMath.atan2(sin[step], cos[step]);
  }
}
