package org.topoflock.internal.view;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import org.topoflock.model.Axis;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Quaternion;

/** Swarms that head along x in a box of 1 × 0.5 × 2, with a roll that a formula gives. */
final class KnownScenes {
  static final Parameters RUN =
      Parameters.builder()
          .set(Parameter.PARTICLES, 60_000)
          .set(Parameter.BOX_Y, 0.5)
          .set(Parameter.BOX_Z, 2)
          .set(Parameter.DURATION, 1)
          .build();

  static final History HISTORY =
      new History(
          "3fa9",
          RUN.box(),
          List.of(),
          1,
          0.4,
          List.of(0.0, 0.2, 0.4),
          List.of(0.45, 0.41, 0.8),
          0.3,
          0.9,
          List.of(
              new History.Span("mill(1)", 0, 0.1, "#c3ddef"),
              new History.Span("flock", 0.3, 0.4, "#bfe5d6")));

  static final Slice SLICE = new Slice(Axis.Y, 0.25, Quantity.ROLL);

  /** The x and z of the two lines of {@link #PAIR}. */
  static final double[][] CORES = {{0.3, 1.2}, {0.7, 1.5}};

  /** Rolls from −π at the floor to π at the ceiling, as the legend does. */
  static final Scene MILL = scene(0, (x, z) -> Math.PI * (z - 1));

  /** The roll turns once round each core, so the quaternion comes back negated. */
  static final Scene PAIR =
      scene(
          0.2,
          (x, z) ->
              Math.atan2(z - CORES[0][1], x - CORES[0][0])
                  - Math.atan2(z - CORES[1][1], x - CORES[1][0]));

  static final Scene FLOCK = scene(0.4, (x, z) -> 0);

  private KnownScenes() {}

  /** The largest difference in red, green or blue. */
  static int apart(int one, int other) {
    int most = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      most = Math.max(most, Math.abs((one >> shift & 255) - (other >> shift & 255)));
    }
    return most;
  }

  private static Scene scene(double time, DoubleBinaryOperator roll) {
    SplittableRandom random = new SplittableRandom(1);
    double[] rows = new double[Particles.FIELDS * RUN.particles()];
    for (int at = 0; at < rows.length; at += Particles.FIELDS) {
      double x = random.nextDouble(1);
      double z = random.nextDouble(2);
      Quaternion q = Quaternion.about(Axis.X, roll.applyAsDouble(x, z));
      double[] row = {x, random.nextDouble(0.5), z, q.w(), q.x(), q.y(), q.z()};
      System.arraycopy(row, 0, rows, at, row.length);
    }
    return Scene.of(RUN, time, Particles.of(rows));
  }
}
