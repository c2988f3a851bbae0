package org.topoflock.internal.sweep;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.sweep.task.Workload;

/** Adds up the work done, from finished runs and from the reports of those in progress. */
final class ProgressMeter {
  /** No estimate is given before this, because the JVM is still warming up. */
  private static final Duration WARM_UP = Duration.ofSeconds(10);

  /**
   * If the recent work is below this fraction of the work left, the estimate waits for {@link
   * #LONGEST_SILENCE}.
   */
  private static final double TELLING_SHARE = 0.02;

  private static final Duration LONGEST_SILENCE = Duration.ofMinutes(1);

  /** A new mark is recorded once 1/MARKS of the elapsed time has passed since the last one. */
  private static final int MARKS = 20;

  /** The work simulated by a given elapsed time. */
  private record Mark(Duration time, double gained) {}

  /** Fractions of a run: that restored from its checkpoint, and that simulated since. */
  private record Part(double resumed, double gained) {}

  private final LongSupplier nanoClock;
  private final long began;
  private final int runs;
  private final double allWork;
  private final Map<Run, Part> inProgress = new HashMap<>();
  private final NavigableMap<Duration, Double> marks = new TreeMap<>(Map.of(Duration.ZERO, 0.0));
  private double workLeft;
  private double workGained;
  private long lastNews;
  private int done;
  private int failed;

  public ProgressMeter(List<Run> planned, List<Run> toDo, LongSupplier nanoClock) {
    this.nanoClock = nanoClock;
    began = nanoClock.getAsLong();
    lastNews = began;
    runs = planned.size();
    done = runs - toDo.size();
    allWork = workOf(planned);
    workLeft = workOf(toDo);
  }

  public void advanced(Run run, double resumed, double gained) {
    inProgress.put(run, new Part(resumed, gained));
    lastNews = nanoClock.getAsLong();
  }

  public void ended(Run run, double gained, boolean succeeded) {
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

  public Progress read() {
    double left = workLeft;
    double gained = workGained;
    for (Map.Entry<Run, Part> entry : inProgress.entrySet()) {
      double work = Workload.of(entry.getKey().parameters());
      left -= work * (entry.getValue().resumed + entry.getValue().gained);
      gained += work * entry.getValue().gained;
    }
    left = done + failed == runs ? 0 : Math.max(0, left);
    Duration elapsed = Duration.ofNanos(nanoClock.getAsLong() - began);
    Mark now = new Mark(Duration.ofNanos(lastNews - began), gained);
    return new Progress(runs, done, failed, 1 - left / allWork, elapsed, timeLeft(now, left));
  }

  /**
   * Estimates the time left from the pace over the last two thirds of the elapsed time, which
   * excludes the warm-up.
   */
  private Optional<Duration> timeLeft(Mark now, double left) {
    Map.Entry<Duration, Double> latest = marks.lastEntry();
    if (now.time.minus(latest.getKey()).compareTo(now.time.dividedBy(MARKS)) > 0) {
      marks.put(now.time, now.gained);
    }
    Map.Entry<Duration, Double> from =
        Objects.requireNonNull(marks.floorEntry(now.time.dividedBy(3)));
    double gained = now.gained - from.getValue();
    Duration needed = gained >= TELLING_SHARE * left ? WARM_UP : LONGEST_SILENCE;
    if (gained <= 0 || now.time.compareTo(needed) < 0) {
      return Optional.empty();
    }
    long millis = now.time.minus(from.getKey()).toMillis();
    return Optional.of(Duration.ofMillis(Math.round(millis * left / gained)));
  }

  private static double workOf(List<Run> runs) {
    return runs.stream().mapToDouble(run -> Workload.of(run.parameters())).sum();
  }
}
