package org.topoflock.internal.outcome;

import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.topoflock.model.Parameters;
import org.topoflock.model.Theory;

/**
 * The level on which a run's GOP settles in the dwell time after its relaxation.
 *
 * @param level NaN if the run ends before that time does, or loses its start in the first half of
 *     it; under a schedule, for the κ in the middle of that time
 * @param exit the sample at which the GOP first left the band about that level
 */
record Plateau(double level, int exit) {
  private static final Plateau NONE = new Plateau(Double.NaN, Timeline.NEVER);

  /** The band is never narrower than this many times 1/√N, the scale of the GOP's own noise. */
  private static final double NOISE_BAND = 1.5;

  /** With less order than this, the plateau's height is noise, which must not be scaled up. */
  private static final double LEAST_ORDER = 0.05;

  /** {@code change} is the sample at which the run lost its start. */
  static Plateau of(
      Parameters run, Timeline timeline, Thresholds thresholds, State first, int change) {
    if (timeline.relaxed() >= timeline.settled()) {
      return NONE;
    }
    // With sparse samples, the last of a dwell time's can lie far beyond it.
    double until = timeline.time(timeline.relaxed()) + thresholds.dwell(run) * (1 + 1e-9);
    int[] window =
        timeline.dwellFrom(timeline.relaxed()).filter(i -> timeline.time(i) <= until).toArray();
    int middle = timeline.relaxed() + window.length / 2;
    if (middle >= timeline.settled() || change <= middle) {
      return NONE;
    }
    IntToDoubleFunction height = relativeHeight(run, timeline, first, middle);
    double level =
        StatUtils.percentile(
            IntStream.of(window)
                .mapToDouble(i -> scaled(timeline.sample(i).gop(), 1 / height.applyAsDouble(i)))
                .toArray(),
            50);
    double noise = NOISE_BAND / Math.sqrt(Thresholds.noiseSize(run));
    IntPredicate outside =
        i -> {
          double expected = scaled(level, height.applyAsDouble(i));
          return Math.abs(timeline.sample(i).gop() - expected)
              > Math.max(thresholds.band() * (expected - Theory.DISORDER_GOP), noise);
        };
    return new Plateau(
        level, timeline.first(middle, i -> outside.test(i) && timeline.mostly(i, outside)));
  }

  /**
   * The plateau's height above disorder at each sample, over that at one of them. In any ordered
   * state it goes as the order squared, so a change of κ alone does not end the persistence.
   */
  private static IntToDoubleFunction relativeHeight(
      Parameters run, Timeline timeline, State first, int reference) {
    DoubleUnaryOperator order = FullOrder.reached(run);
    double unit = order.applyAsDouble(timeline.time(reference));
    return first.equals(State.DISORDERED) || unit < LEAST_ORDER
        ? i -> 1
        : i -> Math.pow(order.applyAsDouble(timeline.time(i)) / unit, 2);
  }

  /** A GOP with its height above disorder multiplied by a factor. */
  private static double scaled(double gop, double factor) {
    return gop + (factor - 1) * (gop - Theory.DISORDER_GOP);
  }
}
