package org.topoflock.internal.stability;

import static org.apache.commons.math3.geometry.euclidean.threed.RotationConvention.VECTOR_OPERATOR;
import static org.topoflock.internal.stability.ComplexMatrix.ENTRIES;
import static org.topoflock.internal.stability.ComplexMatrix.LENGTH;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Theory;

/**
 * The paper's generalized solution with a random wave on it, which changes near one time as a
 * linear system says. Putting it into a nonlinear equation tests that system.
 */
final class DisturbedTwist {
  final double time;
  final Vector3D place;
  private final Parameters run;
  private final Theory theory;
  private final double waveNumber;
  private final Vector3D k;

  /** y, y′ and y″ at {@link #time}, each in the first column of a {@link ComplexMatrix}. */
  private final double[][] series = new double[3][LENGTH];

  /** A slow spin of the whole solution, in the frame that turns with it. */
  private final Vector3D drift;

  DisturbedTwist(Parameters run, LinearSystem system, Vector3D drift, long seed) {
    Random random = new Random(seed);
    this.run = run;
    this.drift = drift;
    theory = Theory.of(run);
    waveNumber = 2 * Math.PI * run.winding();
    time = 10 * random.nextDouble();
    place = new Vector3D(random.doubles(3).toArray());
    k = new Vector3D(random.doubles(3, -8, 8).toArray());
    for (int row = 0; row < LENGTH; row += 4) {
      series[0][row] = random.nextGaussian();
    }
    LinearSystem.Wave wave = system.wave(k);
    series[1] = rate(wave, time, series[0]);
    double[] later = rate(wave, time + 1e-4, series[0]);
    double[] earlier = rate(wave, time - 1e-4, series[0]);
    double[] square = rate(wave, time, series[1]);
    Arrays.setAll(series[2], e -> square[e] + (later[e] - earlier[e]) / 2e-4);
  }

  double density(double size, double t, Vector3D x) {
    return 1 + size * component(0, t, x);
  }

  Rotation attitude(double size, double t, Vector3D x) {
    double angle = run.get(Parameter.POLAR_ANGLE);
    Rotation yaw = turn(new Vector3D(0, 0, -theory.c4() * waveNumber * t));
    Rotation pitch = turn(new Vector3D(0, angle - Math.PI / 2, 0));
    double roll = waveNumber * (x.getZ() - theory.c2() * Math.cos(angle) * t);
    Rotation frame = angle == 0 ? Rotation.IDENTITY : yaw;
    Vector3D theta = new Vector3D(component(1, t, x), component(2, t, x), component(3, t, x));
    return turn(frame.applyTo(theta.scalarMultiply(size)))
        .applyTo(turn(frame.applyTo(drift.scalarMultiply(t - time))))
        .applyTo(yaw)
        .applyTo(pitch)
        .applyTo(turn(new Vector3D(roll, 0, 0)));
  }

  static Rotation turn(Vector3D vector) {
    return vector.getNorm() == 0
        ? Rotation.IDENTITY
        : new Rotation(vector, vector.getNorm(), VECTOR_OPERATOR);
  }

  private double component(int row, double t, Vector3D x) {
    double phase = k.dotProduct(x);
    double sum = 0;
    double factor = 1;
    for (int n = 0; n < series.length; n++) {
      sum +=
          factor
              * (series[n][4 * row] * Math.cos(phase)
                  - series[n][ENTRIES + 4 * row] * Math.sin(phase));
      factor *= (t - time) / (n + 1);
    }
    return sum;
  }

  private static double[] rate(LinearSystem.Wave wave, double time, double[] state) {
    double[] matrix = new double[LENGTH];
    double[] rate = new double[LENGTH];
    wave.at(time, matrix);
    ComplexMatrix.multiply(matrix, state, rate);
    return rate;
  }
}
