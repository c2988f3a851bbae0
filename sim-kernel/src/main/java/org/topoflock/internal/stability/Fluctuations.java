package org.topoflock.internal.stability;

import static org.topoflock.internal.stability.ComplexMatrix.ENTRIES;
import static org.topoflock.internal.stability.ComplexMatrix.LENGTH;

import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince54Integrator;
import org.apache.commons.math3.ode.sampling.StepHandler;
import org.apache.commons.math3.ode.sampling.StepInterpolator;
import org.topoflock.model.Parameters;
import org.topoflock.model.Theory;

/**
 * How the particles' own noise grows in one disturbance. N times its covariance follows C′ = LC +
 * CL† + Q, from the shot noise of the initial state. Q is the noise that the jumps keep adding.
 */
final class Fluctuations {
  /** The most evaluations of L for one curve. */
  private static final double MOST_WORK = 30_000;

  private static final double TOLERANCE = 1e-4;

  /** Well short of the e⁷⁰⁹ at which a double overflows. */
  private static final double MOST_GROWTH = 200;

  private final double[] heading;

  /** N times the variance that one draw of every attitude gives to a component of θ. */
  private final double shotNoise;

  private final double forcing;

  Fluctuations(Parameters run, Twist twist) {
    heading = twist.heading().toArray();
    shotNoise = 1 / (run.kappa() * Theory.of(run).order());
    // A jump takes one draw away and adds another.
    forcing = 2 * shotNoise * run.jumpProbability() / run.timeStep();
  }

  /** N times the variance that the jumps add to a component of θ in a unit of time. */
  double forcing() {
    return forcing;
  }

  /** The latest time to which a wave that grows at this rate can be followed. */
  static double limit(LinearSystem.Wave wave, double rate) {
    return Math.min(MOST_WORK / wave.work(), MOST_GROWTH / Math.max(0, rate));
  }

  /** N ⟨|δΩ|²⟩ at each of some ascending times. */
  double[] ofHeading(LinearSystem.Wave wave, double[] times) {
    return follow(wave, times, c -> c[5] + c[10] + c[15] - roll(c));
  }

  /** N ⟨|ϱ|² + |θ·Ω|²⟩, the power of a side mode relative to that of the twist. */
  double[] ofSideModes(LinearSystem.Wave wave, double[] times) {
    return follow(wave, times, c -> c[0] + roll(c));
  }

  private double roll(double[] covariance) {
    double sum = 0;
    for (int i = 0; i < 3; i++) {
      for (int j = 0; j < 3; j++) {
        sum += heading[i] * covariance[4 * i + j + 5] * heading[j];
      }
    }
    return sum;
  }

  private double[] follow(LinearSystem.Wave wave, double[] times, ToDoubleFunction<double[]> read) {
    double[] values = new double[times.length];
    double end = times[times.length - 1];
    DormandPrince54Integrator integrator =
        new DormandPrince54Integrator(0, end, TOLERANCE * shotNoise, TOLERANCE);
    integrator.addStepHandler(
        new StepHandler() {
          private int next;

          @Override
          public void init(double start, double[] state, double target) {}

          @Override
          public void handleStep(StepInterpolator step, boolean last) {
            while (next < times.length && (last || times[next] <= step.getCurrentTime())) {
              step.setInterpolatedTime(times[next]);
              values[next++] = read.applyAsDouble(step.getInterpolatedState());
            }
          }
        });
    double[] covariance = new double[LENGTH];
    for (int e = 0; e < ENTRIES; e += 5) {
      covariance[e] = e == 0 ? 1 : shotNoise;
    }
    integrator.integrate(new Lyapunov(wave), 0, covariance, end, covariance);
    return values;
  }

  private final class Lyapunov implements FirstOrderDifferentialEquations {
    private final LinearSystem.Wave wave;
    private final double[] matrix = new double[LENGTH];
    private final double[] product = new double[LENGTH];

    Lyapunov(LinearSystem.Wave wave) {
      this.wave = wave;
    }

    @Override
    public int getDimension() {
      return LENGTH;
    }

    @Override
    public void computeDerivatives(double time, double[] covariance, double[] rate) {
      wave.at(time, matrix);
      ComplexMatrix.multiply(matrix, covariance, product);
      for (int e = 0; e < ENTRIES; e++) {
        int mirror = 4 * (e % 4) + e / 4;
        rate[e] = product[e] + product[mirror] + (e == mirror && e > 0 ? forcing : 0);
        rate[ENTRIES + e] = product[ENTRIES + e] - product[ENTRIES + mirror];
      }
    }
  }
}
