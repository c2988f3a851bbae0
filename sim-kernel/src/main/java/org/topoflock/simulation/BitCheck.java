package org.topoflock.simulation;

import java.util.Arrays;
import java.util.List;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.Engine;
import org.topoflock.internal.initial.InitialPopulation;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/** Holds an engine to a trusted one on two short runs, particle by particle and bit for bit. */
final class BitCheck {
  private static final long KEY = 0x5EED;

  /**
   * Crowded and sparse, so that a jumper has many lanes and one. Both sort and move anchors often.
   */
  private static final List<Parameters> RUNS = List.of(run(400, 0.35, 6), run(1000, 0.05, 20));

  private BitCheck() {}

  static boolean agree(Device.Starter tested, Device.Starter trusted) {
    try (Engine crowded = start(tested, RUNS.get(0));
        Engine sparse = start(tested, RUNS.get(1))) {
      // On a device the two then share their launches, as in a sweep.
      sparse.expect(RUNS.get(1).steps());
      return matches(crowded, trusted, RUNS.get(0)) && matches(sparse, trusted, RUNS.get(1));
    }
  }

  private static boolean matches(Engine tested, Device.Starter trusted, Parameters run) {
    try (Engine expected = start(trusted, run)) {
      return Arrays.equals(finish(tested, run), finish(expected, run));
    }
  }

  private static Engine start(Device.Starter starter, Parameters run) {
    return starter.start(run, KEY, InitialPopulation.drawn(run, KEY));
  }

  private static double[] finish(Engine engine, Parameters run) {
    engine.advanceTo(run.steps());
    int width = Batch.FIELDS + 1;
    double[] rows = new double[width * run.particles()];
    engine
        .current()
        .forEach(
            (index, batch, row) -> {
              // A faulty device may return any id.
              int at = width * Math.floorMod(batch.id[row], run.particles());
              System.arraycopy(batch.values, Batch.FIELDS * row, rows, at, Batch.FIELDS);
              rows[at + Batch.FIELDS] = batch.nextJump[row];
            });
    return rows;
  }

  private static Parameters run(int particles, double radius, double speed) {
    return Parameters.builder()
        .set(Parameter.PARTICLES, particles)
        .set(Parameter.RADIUS, radius)
        .set(Parameter.SPEED, speed)
        .set(Parameter.NU_DT, 0.1)
        .set(Parameter.DURATION, 0.05)
        .build();
  }
}
