package org.topoflock.internal.outcome;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.topoflock.internal.indicators.Schedule;
import org.topoflock.internal.statistics.Lifetime;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;

/**
 * A run's samples by index. What happened at a sample is judged from the dwell time that follows it
 * and from nothing later, so a longer run cannot overturn it. A sample is settled once the run
 * holds that dwell time, and the run is censored at the last such sample.
 */
final class Timeline {
  /** The index of an event that no settled sample shows. */
  static final int NEVER = Integer.MAX_VALUE;

  /** Allows for the rounding of times. */
  static final double ALMOST = 1 - 1e-9;

  private final List<Sample> samples;
  private final double dwell;
  private final int relaxed;
  private final int settled;

  Timeline(Parameters run, List<Sample> all, Thresholds thresholds) {
    // A run's last sample may lie between two regular ones, where a longer run has none.
    long end = run.stepAt(all.get(all.size() - 1).time());
    samples = new Schedule(run).lastBy(end) == end ? all : all.subList(0, all.size() - 1);
    dwell = thresholds.dwell(run);
    double relaxation = thresholds.relaxation(run);
    relaxed = after(0, relaxation);
    // The first state may take the whole relaxation to show, and everything else depends on it.
    settled =
        spans(0, time(size() - 1), relaxation + dwell)
            ? (int)
                IntStream.range(0, size())
                    .filter(i -> spans(time(i), time(size() - 1), dwell))
                    .count()
            : 0;
  }

  /** Whether {@code to} is at least {@code span} after {@code from}. */
  static boolean spans(double from, double to, double span) {
    return to - from >= span * ALMOST;
  }

  int size() {
    return samples.size();
  }

  Sample sample(int index) {
    return samples.get(index);
  }

  double time(int index) {
    return samples.get(index).time();
  }

  /** The first sample after the relaxation; {@link #size} if there is none. */
  int relaxed() {
    return relaxed;
  }

  /** The number of settled samples. */
  int settled() {
    return settled;
  }

  /** The first sample that is a span or more after another; {@link #size} if there is none. */
  int after(int from, double span) {
    int index = from;
    while (index < size() && !spans(time(from), time(index), span)) {
      index++;
    }
    return index;
  }

  /** The samples from one to the first that is a dwell time later, or to the run's end. */
  IntStream dwellFrom(int start) {
    return IntStream.rangeClosed(start, Math.min(size() - 1, after(start, dwell)));
  }

  /** Whether over half of the samples in a dwell time pass a test. */
  boolean mostly(int start, IntPredicate test) {
    return dwellFrom(start).map(i -> test.test(i) ? 1 : -1).sum() > 0;
  }

  /** The first settled sample from {@code start} on that passes a test, or {@link #NEVER}. */
  int first(int start, IntPredicate test) {
    return IntStream.range(start, settled).filter(test).findFirst().orElse(NEVER);
  }

  /** The lifetime for an event, given the first sample that shows it. */
  Lifetime lifetime(int event) {
    return event == NEVER
        ? Lifetime.censoredAt(time(Math.max(0, settled - 1)))
        : Lifetime.endedBetween(time(Math.max(0, event - 1)), time(event));
  }
}
