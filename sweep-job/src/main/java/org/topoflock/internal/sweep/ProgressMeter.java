package org.topoflock.internal.sweep;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.topoflock.internal.design.Run;

/** Adds up the work done, from finished runs and from the reports of those in progress. */
final class ProgressMeter {
  /** Before this, the pace is mostly that of a cold JVM. */
  private static final Duration WARM_UP = Duration.ofSeconds(4);

  /** Shares of a run: what its checkpoint held, and what has been simulated since. */
  private record Part(double resumed, double gained) {}

  private final LongSupplier nanoClock;
  private final long began;
  private final int runs;
  private final double allWork;
  private final Map<Run, Part> inProgress = new HashMap<>();
  private double workLeft;
  private double workGained;
  private long lastNews;
  private int done;
  private int failed;

  ProgressMeter(List<Run> planned, List<Run> toDo, LongSupplier nanoClock) {
    this.nanoClock = nanoClock;
    began = nanoClock.getAsLong();
    lastNews = began;
    runs = planned.size();
    done = runs - toDo.size();
    allWork = workOf(planned);
    workLeft = workOf(toDo);
  }

  void advanced(Run run, double resumed, double gained) {
    inProgress.put(run, new Part(resumed, gained));
    lastNews = nanoClock.getAsLong();
  }

  void ended(Run run, double gained, boolean succeeded) {
    inProgress.remove(run);
    workLeft -= Workload.of(run.parameters());
    workGained += gained * Workload.of(run.parameters());
    lastNews = nanoClock.getAsLong();
    if (succeeded) {
      done++;
    } else {
      failed++;
    }
  }

  Progress read() {
    double left = workLeft;
    double gained = workGained;
    for (Map.Entry<Run, Part> entry : inProgress.entrySet()) {
      double work = Workload.of(entry.getKey().parameters());
      left -= work * (entry.getValue().resumed + entry.getValue().gained);
      gained += work * entry.getValue().gained;
    }
    left = done + failed == runs ? 0 : Math.max(0, left);
    long measured = lastNews - began;
    Optional<Duration> timeLeft =
        gained > 0 && measured >= WARM_UP.toNanos()
            ? Optional.of(Duration.ofMillis((long) (measured * 1e-6 * left / gained)))
            : Optional.empty();
    Duration elapsed = Duration.ofNanos(nanoClock.getAsLong() - began);
    return new Progress(runs, done, failed, 1 - left / allWork, elapsed, timeLeft);
  }

  private static double workOf(List<Run> runs) {
    return runs.stream().mapToDouble(run -> Workload.of(run.parameters())).sum();
  }
}
