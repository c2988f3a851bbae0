package org.topoflock.internal.plan;

import java.time.Duration;
import java.util.List;
import org.topoflock.internal.continuum.Continuum;
import org.topoflock.internal.extension.Observer;
import org.topoflock.internal.sweep.task.Workload;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.Simulation;

/** Times a run without particles, on a coarser grid if its own would take long. */
final class GridProbe {
  /** The most {@link Workload} for the time in which a particle crosses the box. */
  private static final double MOST_A_CROSSING = 50;

  private static final int FINEST_TRIED = 256;
  private static final int COARSEST_TRIED = 16;
  private static final Duration WARM_UP = Duration.ofMillis(1500);
  private static final Duration TIMING = Duration.ofSeconds(1);

  private GridProbe() {}

  /** The wall time for each unit of {@link Workload}, with the samples and the observables. */
  static double pace(Parameters point, Device device, int threads, List<Observer> observers) {
    Parameters run = affordable(point);
    List<Observer> fit = observers.stream().filter(each -> each.objection(run).isEmpty()).toList();
    secondsARun(run, device, threads, fit, WARM_UP);
    return secondsARun(run, device, threads, fit, TIMING) / Workload.of(run);
  }

  private static Parameters affordable(Parameters point) {
    double side = point.box().longestSide();
    double crossings = point.duration() * point.speed() / side;
    Parameters run = point;
    for (int cells = FINEST_TRIED;
        cells >= COARSEST_TRIED && Workload.of(run) > MOST_A_CROSSING * crossings;
        cells /= 2) {
      Parameters coarser = point.toBuilder().set(Parameter.CELLS, cells / side).build();
      run = isCheaper(coarser, run) ? coarser : run;
    }
    return run;
  }

  private static boolean isCheaper(Parameters coarser, Parameters run) {
    try {
      return Workload.of(coarser) < Workload.of(run);
    } catch (IllegalArgumentException tooManyCells) {
      return false;
    }
  }

  /** A run that ends within the time is begun again. */
  private static double secondsARun(
      Parameters run, Device device, int threads, List<Observer> observers, Duration time) {
    double done = 0;
    long spent = 0;
    long end = System.nanoTime() + time.toNanos();
    do {
      try (Simulation simulation = Simulation.start(run, 1, device)) {
        simulation.useThreads(threads);
        long began = System.nanoTime();
        while (!simulation.finished() && System.nanoTime() - began + spent < time.toNanos()) {
          int seen = simulation.samples().size();
          simulation.advance();
          if (simulation.samples().size() > seen) {
            observers.forEach(each -> Probe.observe(each, run, simulation));
          }
        }
        spent += System.nanoTime() - began;
        // By work and not by time, since the first steps are short.
        Parameters part = run.toBuilder().set(Parameter.DURATION, simulation.time()).build();
        done += Continuum.work(part) / Continuum.work(run);
      }
    } while (System.nanoTime() < end);
    return done > 0 ? 1e-9 * spent / done : 0;
  }
}
