package org.topoflock.internal.bench;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.topoflock.internal.engine.Threads;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.Simulation;

/** Simulations of one point that advance at once, each on its own thread as in a sweep. */
final class Runs implements AutoCloseable {
  private final List<Simulation> simulations = new CopyOnWriteArrayList<>();

  /** They have no end in reach, and are sampled every so many steps. */
  Runs(int count, Parameters run, Device device, int threadsEach, int stepsPerSample) {
    Parameters endless = endless(run, stepsPerSample);
    try {
      Threads.map(
          IntStream.rangeClosed(1, count).boxed().toList(),
          seed -> simulations.add(Simulation.start(endless, seed, device)));
      simulations.forEach(simulation -> simulation.useThreads(threadsEach));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private static Parameters endless(Parameters run, int stepsPerSample) {
    double steps =
        Math.min(Parameters.MAX_STEPS / 2.0, Parameters.MAX_SAMPLES / 2.0 * stepsPerSample);
    // A schedule may leave κ's range after the duration, so it stays at its last value.
    String schedule =
        run.text(Parameter.SCHEDULE_KAPPA).replaceAll("\\bt\\b", "min(t," + run.duration() + ")");
    return run.toBuilder()
        .set(Parameter.SCHEDULE_KAPPA, schedule)
        .initial(run.origin() == InitialState.FILE ? InitialState.FLOCK : run.origin())
        .set(Parameter.DURATION, Math.min(1e12, steps * run.timeStep()))
        .set(Parameter.SAMPLE_EVERY, Math.min(1e12, stepsPerSample * run.timeStep()))
        .build();
  }

  int count() {
    return simulations.size();
  }

  double time() {
    return simulations.get(0).time();
  }

  void advanceTo(double time) {
    Threads.map(
        simulations,
        simulation -> {
          simulation.advanceTo(time);
          return simulation;
        });
  }

  @Override
  public void close() {
    Threads.map(
        simulations,
        simulation -> {
          simulation.close();
          return simulation;
        });
  }
}
