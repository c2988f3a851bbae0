package org.topoflock.internal.devices;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.topoflock.internal.arithmetic.ScalarEngine;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.Engine;
import org.topoflock.internal.initial.InitialPopulation;
import org.topoflock.internal.opencl.OpenClDevice;
import org.topoflock.internal.simd.SimdEngine;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/** Holds an engine to a trusted one on short runs, particle by particle and bit for bit. */
public final class BitCheck {
  private static final long KEY = 0x5EED;

  private record Case(String name, Parameters run) {
    Case(String name, Parameters.Builder run) {
      this(name, run.build());
    }

    Engine start(Engine.Starter starter) {
      return starter.start(run, KEY, InitialPopulation.drawn(run, KEY));
    }
  }

  /**
   * A jumper has many lanes in the first and one in the second. All sort and move anchors often.
   */
  public static final BitCheck QUICK =
      new BitCheck(
          new Case("a small crowd", tiny(400, 0.35).set(Parameter.SPEED, 6)),
          new Case("a thin swarm", tiny(1000, 0.05).set(Parameter.SPEED, 20)),
          new Case(
              "a walled box", tiny(200, 0.2).set(Parameter.SPEED, 20).set(Parameter.WALLS, "xyz")));

  /**
   * Between them they have 1 to 32 lanes a jumper, a slab, flights across the box, and a flock that
   * piles up at a wall.
   */
  public static final BitCheck LONG =
      new BitCheck(
          new Case("a sparse mill", run(30_000, 0.025)),
          new Case(
              "a slab", run(10_000, 0.025).set(Parameter.BOX_X, 0.15).set(Parameter.BOX_Y, 0.05)),
          new Case(
              "a fast helix", run(6000, 0.1).initial(InitialState.HELIX).set(Parameter.SPEED, 30)),
          new Case(
              "dense disorder",
              run(2000, 0.3).initial(InitialState.DISORDER).set(Parameter.NU_DT, 0.1)),
          new Case(
              "a flock between walls",
              run(6000, 0.1)
                  .initial(InitialState.FLOCK)
                  .set(Parameter.SPEED, 10)
                  .set(Parameter.WALLS, "xz")));

  private final List<Case> cases;
  private final Set<OpenClDevice> passed = ConcurrentHashMap.newKeySet();

  private BitCheck(Case... cases) {
    this.cases = List.of(cases);
  }

  /** What is wrong with an OpenCL device, if anything. One that passes is not tried again. */
  public Optional<String> faultOf(Backend tested) {
    OpenClDevice handle = tested.handle();
    if (handle == null) {
      return Optional.empty();
    }
    synchronized (handle) {
      if (!passed.contains(handle)) {
        Engine.Starter trusted =
            Backend.whyNoSimd().isEmpty() ? SimdEngine::new : ScalarEngine::new;
        List<String> failures;
        try {
          failures = failures(tested.starter(), trusted);
        } catch (IllegalStateException e) {
          return Optional.of(String.valueOf(e.getMessage()));
        }
        if (!failures.isEmpty()) {
          return Optional.of(
              "%s, driver %s, gives other bits than the CPU for %s"
                  .formatted(
                      handle.name(), handle.driverVersion(), String.join(" and ", failures)));
        }
        passed.add(handle);
      }
      return Optional.empty();
    }
  }

  /** The names of the cases in which the two differ. */
  private List<String> failures(Engine.Starter tested, Engine.Starter trusted) {
    List<Engine> engines = new ArrayList<>();
    try {
      cases.forEach(each -> engines.add(each.start(tested)));
      // On a device they then share their launches, as in a sweep.
      for (int i = 0; i < cases.size(); i++) {
        engines.get(i).expect(cases.get(i).run.steps() / 2);
      }
      List<String> failed = new ArrayList<>();
      for (int i = 0; i < cases.size(); i++) {
        if (!matches(engines.get(i), trusted, cases.get(i))) {
          failed.add(cases.get(i).name);
        }
      }
      return failed;
    } finally {
      engines.forEach(Engine::close);
    }
  }

  /** It also looks halfway, since a run must go on rightly after its particles have been read. */
  private static boolean matches(Engine tested, Engine.Starter trusted, Case trial) {
    Parameters run = trial.run;
    try (Engine expected = trial.start(trusted)) {
      return IntStream.of(run.steps() / 2, run.steps())
          .allMatch(step -> Arrays.equals(rowsAt(step, tested, run), rowsAt(step, expected, run)));
    }
  }

  private static double[] rowsAt(int step, Engine engine, Parameters run) {
    engine.advanceTo(step);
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

  private static Parameters.Builder tiny(int particles, double radius) {
    return run(particles, radius).set(Parameter.NU_DT, 0.1).set(Parameter.DURATION, 0.05);
  }

  private static Parameters.Builder run(int particles, double radius) {
    return Parameters.builder()
        .set(Parameter.PARTICLES, particles)
        .set(Parameter.RADIUS, radius)
        .set(Parameter.DURATION, 0.06);
  }
}
