package org.topoflock.internal.bench;

import java.time.Duration;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.Simulation;

/** Times a run. */
public final class Benchmark {
  private Benchmark() {}

  /** The wall-clock cost of a jump once the code is compiled, without indicators. */
  public static double nanosPerJump(Parameters run, Device device, int threads, Duration budget) {
    Parameters endless =
        run.toBuilder()
            .initial(run.initial() == InitialState.FILE ? InitialState.FLOCK : run.initial())
            .set(Parameter.DURATION, 1e9 * run.timeStep())
            .set(Parameter.SAMPLE_EVERY, 1e9 * run.timeStep())
            .build();
    try (Simulation simulation = Simulation.start(endless, 1, device)) {
      simulation.useThreads(threads);
      time(simulation, endless, budget.dividedBy(2));
      return time(simulation, endless, budget.dividedBy(2));
    }
  }

  private static double time(Simulation simulation, Parameters run, Duration budget) {
    double from = simulation.time();
    long began = System.nanoTime();
    do {
      simulation.advance();
    } while (System.nanoTime() - began < budget.toNanos());
    double jumps =
        (simulation.time() - from) / run.timeStep() * run.particles() * run.jumpProbability();
    return (System.nanoTime() - began) / jumps;
  }
}
