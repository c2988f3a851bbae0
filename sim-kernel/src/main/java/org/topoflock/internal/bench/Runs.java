package org.topoflock.internal.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.topoflock.internal.engine.Threads;
import org.topoflock.simulation.Simulation;

/** Simulations of one point that advance at once, each on its own thread as in a sweep. */
final class Runs implements AutoCloseable {
  private final List<Simulation> simulations = new ArrayList<>();

  Runs(int count, IntFunction<Simulation> ofSeed, int threadsEach) {
    try {
      for (int seed = 1; seed <= count; seed++) {
        simulations.add(ofSeed.apply(seed));
        simulations.get(seed - 1).useThreads(threadsEach);
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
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
