package org.topoflock.internal.stability;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.topoflock.internal.stability.ComplexMatrix.ENTRIES;
import static org.topoflock.internal.stability.ComplexMatrix.LENGTH;
import static org.topoflock.testing.Fixtures.parameters;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.ClassicalRungeKuttaIntegrator;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.TwistMode;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

/** Particles against the linear solution, for waves that {@code initial = field} seeds. */
class SeededWaveTest {
  private static final double FLOCK_ROLL = 0.5;
  private static final double FLOCK_TIME = 1.5;

  /**
   * The runs are the three seeded ones of conf/laptop/stability.conf. Their mean may miss the
   * linear solution by twice the noise that the theory gives it, which a complex normal error does
   * once in fifty times.
   */
  @Test
  void aSmallWaveOnAMillFollowsTheLinearSolutionUntilItSaturates() throws IOException {
    Parameters mill = parameters("particles=3e5 box-y=0.05 jump-rate=20").build();
    Stability stability = Stability.ofStart(mill).orElseThrow();
    Disturbance k = new Disturbance(1, 0, 0);
    List<double[]> rows = recorded();
    for (int sample = 1; sample <= 10; sample++) {
      double time = sample / 2.0;
      List<Complex> waves =
          rows.stream().filter(row -> row[1] == time).map(SeededWaveTest::rollOf).toList();
      Complex measured = waves.stream().reduce(Complex.ZERO, Complex::add).divide(waves.size());
      // A larger polar angle is a turn about y.
      Complex linear = sideMode(stability.dampedWave(k), 2, 0.03 / 2, time);
      double noise =
          Math.exp(stability.logAmplitudes(k, new double[] {time})[0]) / Math.sqrt(3 * 3e5);
      System.out.printf(
          "t = %.1f: %.3f against %.3f +- %.3f, phase off by %.2f%n",
          time, measured.abs(), linear.abs(), noise, measured.divide(linear).getArgument());
      assertThat(measured.subtract(linear).abs()).isLessThan(2 * noise);
    }
  }

  /**
   * A roll wave of length 0.5 decays at the paper's parameters. With 400 neighbours the mean rate
   * of four runs is good to 5%, and three times that is allowed. -Dneighbours, -Dseeds and -Daxis=z
   * measure other cases.
   */
  @Tag("slow")
  @Test
  void aWaveOnAFlockDecaysAsTheViscousTermsSay() {
    String axis = System.getProperty("axis", "x");
    Parameters.Builder point =
        parameters("box-x=0.5 box-y=0.05 box-z=0.5 slices=10")
            .set(Parameter.PARTICLES, Integer.getInteger("neighbours", 400) * 191)
            .set(Parameter.SAMPLE_EVERY, FLOCK_TIME)
            .set(Parameter.DURATION, FLOCK_TIME);
    Parameters flock = point.initial(InitialState.FLOCK).build();
    Parameters seeded = point.field("roll = " + FLOCK_ROLL + "*cos(4*pi*" + axis + ")").build();
    Twist twist = Twist.startOf(flock).orElseThrow();
    Vector3D k = (axis.equals("x") ? Vector3D.PLUS_I : Vector3D.PLUS_K).scalarMultiply(4 * Math.PI);
    double undamped =
        sideMode(LinearSystem.ideal(flock, twist).wave(k), 1, FLOCK_ROLL / 2, FLOCK_TIME).abs();
    double damped =
        sideMode(LinearSystem.damped(flock, twist).wave(k), 1, FLOCK_ROLL / 2, FLOCK_TIME).abs();

    double[] rates =
        LongStream.rangeClosed(1, Integer.getInteger("seeds", 4))
            .parallel()
            .mapToDouble(seed -> Math.log(undamped / finalAmplitude(seeded, seed)) / FLOCK_TIME)
            .toArray();
    double predicted = Math.log(undamped / damped) / FLOCK_TIME;
    System.out.printf(
        "along %s, %.0f neighbours: damping %.3f +- %.3f against %.3f%n",
        axis,
        flock.meanNeighbours(),
        StatUtils.mean(rates),
        Math.sqrt(StatUtils.variance(rates) / rates.length),
        predicted);
    assertThat(StatUtils.mean(rates)).isCloseTo(predicted, withinPercentage(15));
  }

  private static double finalAmplitude(Parameters run, long seed) {
    try (Simulation simulation = Simulation.start(run, seed, Device.choose(EngineKind.SIMD))) {
      List<TwistMode> modes = simulation.run().get(1).modes();
      assertThat(modes.subList(1, 3)).allMatch(m -> Math.abs(m.kx()) + Math.abs(m.kz()) == 1);
      double side = (modes.get(1).amplitude() + modes.get(2).amplitude()) / 2;
      return side / modes.get(0).amplitude();
    }
  }

  /**
   * i θ·Ω, from a side mode over the twist's own. That of k₀ − k holds the conjugate of θ. The root
   * undoes most of the saturation, as in the table of instability.
   */
  private static Complex rollOf(double[] row) {
    Complex side = ComplexUtils.polar2Complex(row[5] / Math.sqrt(row[2] * row[3]), row[6] - row[4]);
    return row[7] > 0 ? side : side.conjugate().negate();
  }

  /** ϱ + i θ·Ω at a time, for a start with one component. Ω is along x in the turning frame. */
  private static Complex sideMode(LinearSystem.Wave wave, int component, double size, double time) {
    double[] state = new double[LENGTH];
    state[4 * component] = size;
    new ClassicalRungeKuttaIntegrator(1e-3)
        .integrate(
            new FirstOrderDifferentialEquations() {
              @Override
              public int getDimension() {
                return LENGTH;
              }

              @Override
              public void computeDerivatives(double t, double[] y, double[] rate) {
                double[] matrix = new double[LENGTH];
                wave.at(t, matrix);
                ComplexMatrix.multiply(matrix, y, rate);
              }
            },
            0,
            state,
            time,
            state);
    return new Complex(state[0] - state[ENTRIES + 4], state[ENTRIES] + state[4]);
  }

  private static List<double[]> recorded() throws IOException {
    try (InputStream in = SeededWaveTest.class.getResourceAsStream("seeded-mill.csv")) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> Character.isDigit(line.charAt(0)))
          .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
          .toList();
    }
  }
}
