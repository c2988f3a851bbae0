package org.topoflock.internal.outcome;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.topoflock.internal.statistics.Lifetime;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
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
  Censoring(Parameters run, List<Sample> samples, double plannedEnd, double dwell) {
    times = samples.stream().mapToDouble(Sample::time).toArray();
    // A stopped run lacks the samples near its planned end.
    double every = run.get(Parameter.SAMPLE_EVERY);
    DoubleStream spared =
        DoubleStream.of(-1, 0, 1)
            .map(
                near ->
                    run.timeOf(
                        run.stepAt((Math.floor((plannedEnd - dwell) / every) + near) * every)))
            .filter(time -> time > times[times.length - 1]);
    limit =
        DoubleStream.concat(Arrays.stream(times), spared)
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
