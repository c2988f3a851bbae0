package org.topoflock.internal.topology;

import java.util.Optional;
import java.util.SplittableRandom;
import org.topoflock.model.Box;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Quaternion;

/**
 * Draws particles about a known field, with either sign of their quaternions. The run claims to be
 * a flock, so the measure gets no hint of the answer.
 */
record Swarm(Box box, int count, double radius) {
  /** A cube with the paper's 98 neighbours. */
  static final Swarm CUBE = new Swarm(new Box(1, 1, 1), 45_700, 0.08);

  /** The same in a slab two radii thick. */
  static final Swarm SLAB = new Swarm(new Box(1, 0.1, 1), 18_750, 0.05);

  /** At κ = 10, the deviation of each component of the noise's vector part: 1 / √(4κ). */
  private static final double NOISE = 0.158;

  /** A function of the position, which is given as shares of the sides. */
  interface Field<T> {
    T at(double x, double y, double z);
  }

  /** The rotation by an angle about a direction of any length. */
  static Quaternion turn(double angle, double x, double y, double z) {
    double sin = Math.sin(angle / 2) / Math.sqrt(x * x + y * y + z * z);
    return new Quaternion(Math.cos(angle / 2), sin * x, sin * y, sin * z);
  }

  static Quaternion uniform(SplittableRandom random) {
    return new Quaternion(
            random.nextGaussian(),
            random.nextGaussian(),
            random.nextGaussian(),
            random.nextGaussian())
        .normalized();
  }

  Parameters run() {
    return Parameters.builder()
        .initial(InitialState.FLOCK)
        .set(Parameter.PARTICLES, count)
        .set(Parameter.RADIUS, radius)
        .set(Parameter.BOX_X, box.x())
        .set(Parameter.BOX_Y, box.y())
        .set(Parameter.BOX_Z, box.z())
        .set(Parameter.DURATION, 0)
        .build();
  }

  Optional<Defects> defects(Field<Quaternion> attitude) {
    return defects(attitude, (x, y, z) -> 1.0);
  }

  /** The density is at most 1. */
  Optional<Defects> defects(Field<Quaternion> attitude, Field<Double> density) {
    return Defects.of(AttitudeField.of(run(), draw(attitude, density)));
  }

  Particles draw(Field<Quaternion> attitude, Field<Double> density) {
    SplittableRandom random = new SplittableRandom(1);
    double[] rows = new double[Particles.FIELDS * count];
    for (int i = 0; i < count; ) {
      double x = random.nextDouble();
      double y = random.nextDouble();
      double z = random.nextDouble();
      if (random.nextDouble() < density.at(x, y, z)) {
        Quaternion noise =
            new Quaternion(
                random.nextBoolean() ? 1 : -1,
                NOISE * random.nextGaussian(),
                NOISE * random.nextGaussian(),
                NOISE * random.nextGaussian());
        Quaternion q = attitude.at(x, y, z).times(noise).normalized();
        double[] row = {x * box.x(), y * box.y(), z * box.z(), q.w(), q.x(), q.y(), q.z()};
        System.arraycopy(row, 0, rows, Particles.FIELDS * i++, Particles.FIELDS);
      }
    }
    return Particles.of(rows);
  }
}
