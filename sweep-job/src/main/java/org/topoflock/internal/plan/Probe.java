package org.topoflock.internal.plan;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.io.output.CountingOutputStream;
import org.topoflock.internal.bench.Benchmark;
import org.topoflock.internal.engine.Threads;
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
 * @param sample seconds for one sample of the indicators
 * @param state bytes in a checkpoint
 */
record Probe(double start, double jump, double sample, double state) {
  /**
   * Larger runs are timed at this size. It already exceeds every cache, so the cost per particle is
   * about the same.
   */
  private static final int MOST_PARTICLES = 1_000_000;

  private static final int WARM_UP_PARTICLES = 20_000;
  private static final Duration WARM_UP_ROUND = Duration.ofMillis(400);
  private static final int WARM_UP_ROUNDS = 10;
  private static final Duration JUMPING = Duration.ofMillis(900);
  private static final Duration SAMPLING = Duration.ofMillis(100);

  /** Repeats all that is timed, at a small size, until the JIT compiler gains no more on it. */
  static void warmUp(Parameters point, Device device) {
    Parameters small = shrunk(point, WARM_UP_PARTICLES);
    double previous = Double.POSITIVE_INFINITY;
    for (int round = 0; round < WARM_UP_ROUNDS; round++) {
      double jump = alone(small, device, 1, WARM_UP_ROUND).jump;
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
  static Probe measure(Parameters point, Device device, int copies, int threads) {
    Parameters small = measured(point);
    List<Probe> each =
        Threads.map(
            Collections.nCopies(copies, small), run -> alone(run, device, threads, JUMPING));
    return new Probe(
        mean(each, Probe::start),
        mean(each, Probe::jump),
        mean(each, Probe::sample),
        mean(each, Probe::state));
  }

  private static double mean(List<Probe> probes, ToDoubleFunction<Probe> part) {
    return probes.stream().mapToDouble(part).average().orElseThrow();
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
    Parameters.Builder small = point.toBuilder();
    // Time a flock instead: a file's particles are not at hand, and a field may be invalid in a
    // smaller box.
    if (point.initial() == InitialState.FILE
        || (point.initial() == InitialState.FIELD && point.particles() > mostParticles)) {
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

  private static Probe alone(Parameters run, Device device, int threads, Duration jumping) {
    double jump = Benchmark.nanosPerJump(run, device, threads, jumping, 0) * 1e-9;
    Parameters everyStep =
        run.toBuilder()
            .set(Parameter.SAMPLE_EVERY, run.timeStep())
            .set(Parameter.DURATION, 1000 * run.timeStep())
            .build();
    long began = System.nanoTime();
    try (Simulation simulation = Simulation.start(everyStep, 1, device)) {
      simulation.useThreads(threads);
      double opening = (System.nanoTime() - began) * 1e-9 / run.particles();
      CountingOutputStream state = new CountingOutputStream(OutputStream.nullOutputStream());
      simulation.checkpoint(state);
      // Take the quickest step, which has no sort in it. The cost of sorting is already in the jump
      // time.
      long quickest = Long.MAX_VALUE;
      long end = System.nanoTime() + SAMPLING.toNanos();
      while (!simulation.finished()
          && (simulation.samples().size() < 4 || System.nanoTime() < end)) {
        long before = System.nanoTime();
        simulation.advance();
        quickest = Math.min(quickest, System.nanoTime() - before);
      }
      double sample = Math.max(0, quickest * 1e-9 / run.particles() - jump * run.jumpProbability());
      return new Probe(
          Math.max(0, opening - sample),
          jump,
          sample,
          (double) state.getByteCount() / run.particles());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
