package org.topoflock.internal.outcome;

import java.util.function.IntPredicate;
import org.apache.commons.math3.stat.StatUtils;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.model.Theory;

/**
 * The level on which a run's GOP settles in the dwell time after its relaxation.
 *
 * @param level NaN if the run ends before that time does, or loses its start in the first half of
 *     it
 * @param exit the sample at which the GOP first left the band about that level
 */
record Plateau(double level, int exit) {
  private static final Plateau NONE = new Plateau(Double.NaN, Timeline.NEVER);

  /** The band is never narrower than this many times 1/√N, the scale of the GOP's own noise. */
  private static final double NOISE_BAND = 1.5;

  /** {@code change} is the sample at which the run lost its start. */
  static Plateau of(Parameters run, Timeline timeline, Thresholds thresholds, int change) {
    if (timeline.relaxed() >= timeline.settled()) {
      return NONE;
    }
    // With sparse samples, the last of a dwell time's can lie far beyond it.
    double until = timeline.time(timeline.relaxed()) + thresholds.dwell(run) * (1 + 1e-9);
    double[] window =
        timeline
            .dwellFrom(timeline.relaxed())
            .mapToObj(timeline::sample)
            .filter(each -> each.time() <= until)
            .mapToDouble(Sample::gop)
            .toArray();
    int middle = timeline.relaxed() + window.length / 2;
    if (middle >= timeline.settled() || change <= middle) {
      return NONE;
    }
    double level = StatUtils.percentile(window, 50);
    double halfWidth =
        Math.max(
            thresholds.band() * (level - Theory.DISORDER_GOP),
            NOISE_BAND / Math.sqrt(Thresholds.noiseSize(run)));
    IntPredicate outside = i -> Math.abs(timeline.sample(i).gop() - level) > halfWidth;
    return new Plateau(
        level, timeline.first(middle, i -> outside.test(i) && timeline.mostly(i, outside)));
  }
}
