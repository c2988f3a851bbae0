package org.topoflock.internal.outcome;

import java.util.Arrays;
import java.util.List;
import org.topoflock.internal.statistics.Lifetime;
import org.topoflock.model.Sample;

/**
 * Turns the times of a run's events into lifetimes. An event is confirmed by what follows it, so
 * none can be seen in the last dwell time of a run. Counting that stretch as survival would make
 * short runs look long-lived.
 */
final class Censoring {
  private final double[] times;
  private final double limit;

  /**
   * Finds the censoring time. {@code plannedEnd} is when the run would have ended without an early
   * stop.
   */
  Censoring(List<Sample> samples, double plannedEnd, double dwell) {
    times = samples.stream().mapToDouble(Sample::time).toArray();
    limit =
        Arrays.stream(times)
            .filter(time -> PathTracer.spans(time, plannedEnd, dwell))
            .max()
            .orElse(0);
  }

  /** The last sample at which an event could still have been confirmed. */
  double limit() {
    return limit;
  }

  /**
   * The lifetime for an event, given the time of the first sample that shows it, or infinity if
   * none does.
   */
  Lifetime lifetime(double event) {
    if (event > limit) {
      return Lifetime.censoredAt(limit);
    }
    return Lifetime.endedBetween(times[Math.max(0, Arrays.binarySearch(times, event) - 1)], event);
  }
}
