package org.topoflock.internal.plan;

import java.time.Duration;
import java.util.List;
import org.topoflock.internal.bench.Benchmark;
import org.topoflock.internal.extension.Observer;
import org.topoflock.model.Box;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.Simulation;

/**
 * What the parts of a run cost on this machine, for each particle.
 *
 * @param start seconds to draw the initial state
 * @param jump seconds for one jump
 * @param sample seconds for one sample of the indicators and observables
 */
record Probe(double start, double jump, double sample) {
  /**
   * Larger runs are timed at this size. It already exceeds every cache, so the cost per particle is
   * about the same.
   */
  private static final int MOST_PARTICLES = 1_000_000;

  private static final int WARM_UP_PARTICLES = 20_000;
  private static final Duration WARM_UP_ROUND = Duration.ofMillis(400);
  private static final int WARM_UP_ROUNDS = 10;
  private static final Duration JUMPING = Duration.ofMillis(900);
  private static final Duration OBSERVING = Duration.ofSeconds(1);

  /** Repeats all that is timed, at a small size, until the JIT compiler gains no more on it. */
  static void warmUp(Parameters point, Device device) {
    Parameters small = shrunk(point, WARM_UP_PARTICLES);
    double previous = Double.POSITIVE_INFINITY;
    for (int round = 0; round < WARM_UP_ROUNDS; round++) {
      double jump = timed(small, device, 1, 1, WARM_UP_ROUND).jump;
      if (round > 1 && jump > 0.9 * previous) {
        return;
      }
      previous = jump;
    }
  }

  /**
   * Times several copies at once, as in a sweep, since concurrent runs compete for caches and
   * memory.
   */
  static Probe measure(
      Parameters point, Device device, int copies, int threads, List<Observer> observers) {
    Parameters run = measured(point);
    Probe plain = timed(run, device, copies, threads, JUMPING);
    double observing = observers.isEmpty() ? 0 : secondsToObserve(run, device, observers);
    return new Probe(plain.start, plain.jump, plain.sample + observing / run.particles());
  }

  /** The quickest of several samples, since the first ones wait for the JIT compiler. */
  private static double secondsToObserve(Parameters run, Device device, List<Observer> observers) {
    long quickest = Long.MAX_VALUE;
    try (Simulation start = Simulation.start(run, 1, device)) {
      long end = System.nanoTime() + OBSERVING.toNanos();
      do {
        long began = System.nanoTime();
        observers.forEach(each -> observe(each, run, start));
        quickest = Math.min(quickest, System.nanoTime() - began);
      } while (System.nanoTime() < end);
    }
    return 1e-9 * quickest;
  }

  static void observe(Observer observer, Parameters run, Simulation start) {
    try {
      observer.measure(run, start.samples().get(0), start.state());
    } catch (IllegalArgumentException ignored) {
      // The run that is timed may differ from the user's, where the observable may not fail.
    }
  }

  /** The wall time of a whole run. */
  double seconds(Parameters run) {
    double jumps = run.steps() * run.jumpProbability();
    return run.particles() * (start + jump * jumps + sample * samples(run));
  }

  static double samples(Parameters run) {
    return 1 + Math.ceil(run.duration() / run.get(Parameter.SAMPLE_EVERY) - 1e-9);
  }

  /** The parameters that are actually timed for a point, which is scaled down if it is large. */
  static Parameters measured(Parameters point) {
    return shrunk(point, MOST_PARTICLES);
  }

  /**
   * Scales a point down to fewer particles in a smaller box. The density is kept unless the box
   * would be too small for the radius or one step's flight.
   */
  private static Parameters shrunk(Parameters point, int mostParticles) {
    Parameters.Builder small = point.toBuilder().initial(point.origin());
    // A ramp's tables are made once for all runs, and would pass for a cost of every step.
    small.set(Parameter.SCHEDULE_KAPPA, "");
    // Time a flock instead: a file's particles are not at hand, and a field may be invalid in a
    // smaller box.
    if (point.origin() == InitialState.FILE
        || (point.origin() == InitialState.FIELD && point.particles() > mostParticles)) {
      small.initial(InitialState.FLOCK);
    }
    if (point.particles() > mostParticles) {
      Box box = point.box();
      double least = 2.001 * Math.max(point.radius(), point.stride()) / box.shortestSide();
      double scale =
          Math.min(1, Math.max(least, Math.cbrt((double) mostParticles / point.particles())));
      small
          .set(Parameter.PARTICLES, mostParticles)
          .set(Parameter.BOX_X, Math.max(1e-6, box.x() * scale))
          .set(Parameter.BOX_Y, Math.max(1e-6, box.y() * scale))
          .set(Parameter.BOX_Z, Math.max(1e-6, box.z() * scale));
    }
    return small.build();
  }

  private static Probe timed(
      Parameters run, Device device, int copies, int threads, Duration jumping) {
    Benchmark.Report report = Benchmark.report(run, device, copies, threads, jumping, 0);
    double each = 1e-9 / run.particles();
    return new Probe(
        each * Math.max(0, report.nanosToStart() - report.nanosPerSample()),
        1e-9 * copies * report.steps().nanosPerJump(),
        each * report.nanosPerSample());
  }
}
