package org.topoflock.internal.initial;

import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.Population;
import org.topoflock.internal.engine.Walls;
import org.topoflock.internal.noise.Draws;
import org.topoflock.internal.noise.JumpClock;
import org.topoflock.internal.noise.Philox;
import org.topoflock.internal.noise.RotationNoise;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Quaternion;

/** The particles at time zero, which are the same for every engine. */
public final class InitialPopulation {
  private final long key;
  private final Box box;
  private final Set<Axis> walled;
  private final int[] clock;
  private final int[] jump = new int[Draws.WORDS];

  private InitialPopulation(Parameters run, long key) {
    this.key = key;
    box = run.box();
    walled = Stream.of(Axis.values()).filter(run::isWalled).collect(Collectors.toSet());
    clock = JumpClock.tabulate(run.get(Parameter.NU_DT));
  }

  /** Uniform positions, and von Mises orientations about the initial state's mean field. */
  public static Population drawn(Parameters run, long key) {
    if (run.initial() == InitialState.FIELD) {
      return fromField(run, key);
    }
    InitialPopulation start = new InitialPopulation(run, key);
    MeanField field = new MeanField(run, key);
    RotationNoise noise =
        RotationNoise.of(run.initial() == InitialState.DISORDER ? 0 : run.kappa());
    int along = column(run.initial().twistAxis());
    int[] place = new int[Draws.WORDS];
    return Population.of(
        0,
        run.particles(),
        (id, batch, row) -> {
          start.identify(id, batch, row);
          Philox.philox(key, id, 0, Draws.POSITION, place, 0);
          Box box = start.box;
          start.locate(
              batch,
              row,
              box.x() * Draws.uniform(place[0]),
              box.y() * Draws.uniform(place[1]),
              box.z() * Draws.uniform(place[2]));
          double coordinate = batch.values[Batch.FIELDS * row + along];
          batch.setOrientation(row, field.at(coordinate).times(noise.rotation(start.jump)));
        });
  }

  /**
   * The caller's particles, wrapped into the box and scaled to unit quaternions. A child's keep
   * every bit. The waits for their jumps have no memory, so each seed draws its own.
   */
  public static Population given(Parameters run, long key, Particles particles) {
    Walls.objection(run, particles)
        .ifPresent(
            why -> {
              throw new IllegalArgumentException("The start is outside the box: " + why);
            });
    InitialPopulation start = new InitialPopulation(run, key);
    return Population.of(
        0,
        particles.count(),
        (id, batch, row) -> {
          start.identify(id, batch, row);
          start.locate(
              batch,
              row,
              particles.position(id, Axis.X),
              particles.position(id, Axis.Y),
              particles.position(id, Axis.Z));
          Quaternion given = particles.orientation(id);
          batch.setOrientation(row, run.isChild() ? given : given.normalized());
        });
  }

  private static Population fromField(Parameters run, long key) {
    InitialPopulation start = new InitialPopulation(run, key);
    UserField field = new UserField(run);
    DensitySampler density = new Envelope(field).sampler(key, run.particles());
    RotationNoise noise = RotationNoise.of(run.kappa());
    double roughness = Math.sqrt(run.get(Parameter.SIGMA));
    BrownianBridge bridge =
        roughness > 0 ? new BrownianBridge(key, run.box().z(), run.radius()) : null;
    Places places = new Places();
    Quaternion[] means = new Quaternion[Places.CAPACITY];
    return Population.of(
        0,
        run.particles(),
        (id, batch, row) -> {
          // The field is worked out for a whole batch when its first row is asked for.
          if (row == 0) {
            density.draw(key, id, batch.size, places);
            field.attitudes(places, means);
          }
          start.identify(id, batch, row);
          start.locate(batch, row, places.x[row], places.y[row], places.z[row]);
          Quaternion mean = means[row];
          if (bridge != null) {
            mean = mean.times(Quaternion.about(Axis.X, roughness * bridge.at(places.z[row])));
          }
          batch.setOrientation(row, mean.times(noise.rotation(start.jump)));
        });
  }

  private static int column(Axis axis) {
    return switch (axis) {
      case X -> Batch.X;
      case Y -> Batch.Y;
      case Z -> Batch.Z;
    };
  }

  private void identify(int id, Batch batch, int row) {
    Philox.philox(key, id, 0, Draws.JUMP, jump, 0);
    batch.id[row] = id;
    batch.nextJump[row] = JumpClock.stepsToNextJump(clock, jump[Draws.WAIT]);
  }

  private void locate(Batch batch, int row, double x, double y, double z) {
    batch.values[Batch.FIELDS * row + Batch.X] = inBox(Axis.X, x);
    batch.values[Batch.FIELDS * row + Batch.Y] = inBox(Axis.Y, y);
    batch.values[Batch.FIELDS * row + Batch.Z] = inBox(Axis.Z, z);
  }

  private double inBox(Axis axis, double coordinate) {
    return walled.contains(axis)
        ? Walls.within(box.side(axis), coordinate)
        : box.wrap(axis, coordinate);
  }
}
