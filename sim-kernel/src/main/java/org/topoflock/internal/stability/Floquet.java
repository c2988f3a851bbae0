package org.topoflock.internal.stability;

import static org.topoflock.internal.stability.ComplexMatrix.ENTRIES;
import static org.topoflock.internal.stability.ComplexMatrix.LENGTH;

import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;

/**
 * The long-run growth rate of a disturbance, whose equations repeat with each turn of the heading.
 */
final class Floquet {
  /** A wave that ends a turn as large as it began may have grown a millionfold on the way. */
  private static final double TOLERANCE = 1e-9;

  /** Growth by less than this over a whole turn is the integrator's error. */
  private static final double LEAST_GROWTH = 2e-4;

  /** A repeated eigenvalue is known only to this share of the largest. */
  private static final double LEAST_REAL_PART = 1e-7;

  /** The most evaluations of L for one wave, which take some 50 ms. */
  private static final double MOST_WORK = 60_000;

  private static final int FROZEN_HEADINGS = 16;

  private Floquet() {}

  /** About how many evaluations of L the exponent takes. */
  static double work(LinearSystem.Wave wave) {
    return Double.isFinite(wave.period()) ? wave.work() * wave.period() : 0;
  }

  static boolean isFeasible(LinearSystem.Wave wave) {
    return work(wave) <= MOST_WORK;
  }

  /** The largest Floquet exponent; NaN if a turn holds too many oscillations to follow. */
  static double exponent(LinearSystem.Wave wave) {
    double period = wave.period();
    if (Double.isInfinite(period)) {
      return frozen(wave, 0);
    }
    if (!isFeasible(wave)) {
      return Double.NaN;
    }
    double[] state = new double[LENGTH + 1];
    for (int e = 0; e < ENTRIES; e += 5) {
      state[e] = 1;
    }
    new DormandPrince853Integrator(0, period, TOLERANCE, TOLERANCE)
        .integrate(new Propagator(wave), 0, state, period, state);
    double multiplier =
        ComplexMatrix.eigenvalues(state).stream().mapToDouble(Complex::abs).max().orElseThrow();
    double growth = state[LENGTH] + StrictMath.log(multiplier);
    return Math.abs(growth) < LEAST_GROWTH ? 0 : growth / period;
  }

  /**
   * The mean over a turn of the rate at a fixed heading. The exponent approaches it where the
   * heading turns slowly against the differences in damping.
   */
  static double meanFrozenRate(LinearSystem.Wave wave) {
    double step = Double.isFinite(wave.period()) ? wave.period() / FROZEN_HEADINGS : 0;
    return IntStream.range(0, step == 0 ? 1 : FROZEN_HEADINGS)
        .mapToDouble(i -> frozen(wave, (i + 0.5) * step))
        .average()
        .orElseThrow();
  }

  private static double frozen(LinearSystem.Wave wave, double time) {
    double rate = Double.NEGATIVE_INFINITY;
    double largest = 0;
    for (Complex value : wave.eigenvalues(time)) {
      rate = Math.max(rate, value.getReal());
      largest = Math.max(largest, value.abs());
    }
    return Math.abs(rate) <= LEAST_REAL_PART * largest ? 0 : rate;
  }

  /**
   * Y′ = (L − μ) Y, where μ is the complex rate at which Y as a whole would grow and turn. So Y can
   * neither overflow nor underflow, and its common phase costs no steps. The last component sums
   * the growth that was taken out.
   */
  private static final class Propagator implements FirstOrderDifferentialEquations {
    private final LinearSystem.Wave wave;
    private final double[] matrix = new double[LENGTH];

    Propagator(LinearSystem.Wave wave) {
      this.wave = wave;
    }

    @Override
    public int getDimension() {
      return LENGTH + 1;
    }

    @Override
    public void computeDerivatives(double time, double[] state, double[] rate) {
      wave.at(time, matrix);
      ComplexMatrix.multiply(matrix, state, rate);
      double size = 0;
      double growth = 0;
      double phase = 0;
      for (int e = 0; e < ENTRIES; e++) {
        double real = state[e];
        double imaginary = state[ENTRIES + e];
        size += real * real + imaginary * imaginary;
        growth += real * rate[e] + imaginary * rate[ENTRIES + e];
        phase += real * rate[ENTRIES + e] - imaginary * rate[e];
      }
      growth /= size;
      phase /= size;
      for (int e = 0; e < ENTRIES; e++) {
        rate[e] -= growth * state[e] - phase * state[ENTRIES + e];
        rate[ENTRIES + e] -= growth * state[ENTRIES + e] + phase * state[e];
      }
      rate[LENGTH] = growth;
    }
  }
}
