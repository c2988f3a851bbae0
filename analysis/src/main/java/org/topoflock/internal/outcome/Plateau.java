package org.topoflock.internal.outcome;

import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.model.Theory;

/**
 * The level on which a run's GOP settles after its first relaxation.
 *
 * @param leftAt when the GOP left the band about that level for good; infinite if it did not
 * @param lapsed the total time during which ending the run would have made a temporary excursion
 *     look permanent
 */
record Plateau(double level, double leftAt, double lapsed) {
  /** The band is never narrower than this many times 1/√N, the scale of the GOP's own noise. */
  private static final double NOISE_BAND = 1.5;

  /** Only the samples before {@code stateEnd} are looked at: later ones belong to other states. */
  static Plateau of(Parameters run, List<Sample> samples, Thresholds thresholds, double stateEnd) {
    double relaxation = thresholds.relaxation(run);
    double dwell = thresholds.dwell(run);
    List<Sample> settled =
        samples.stream()
            .filter(each -> PathTracer.spans(0, each.time(), relaxation) && each.time() < stateEnd)
            .toList();
    if (settled.isEmpty()) {
      return new Plateau(Double.NaN, Double.POSITIVE_INFINITY, 0);
    }
    double start = settled.get(0).time();
    double[] window =
        settled.stream()
            .takeWhile(each -> PathTracer.spans(each.time(), start + dwell, 0))
            .mapToDouble(Sample::gop)
            .toArray();
    double level = StatUtils.percentile(window, 50);
    double halfWidth =
        Math.max(
            thresholds.band() * (level - Theory.DISORDER_GOP),
            NOISE_BAND / Math.sqrt(run.particles()));

    // The GOP crosses the band again on its way up to a flock, so a return must last to count.
    double leftAt = Double.POSITIVE_INFINITY;
    double lastOutside = start;
    double lapsed = 0;
    double middle = settled.get(window.length / 2).time();
    for (Sample sample : settled) {
      if (sample.time() >= middle && Math.abs(sample.gop() - level) > halfWidth) {
        leftAt = Math.min(leftAt, sample.time());
        lastOutside = sample.time();
      } else if (PathTracer.spans(lastOutside, sample.time(), 2 * dwell)) {
        lapsed += Math.max(0, sample.time() - leftAt - dwell);
        leftAt = Double.POSITIVE_INFINITY;
      }
    }
    double end = samples.get(samples.size() - 1).time();
    boolean confirmed = Double.isFinite(stateEnd) || PathTracer.spans(leftAt, end, dwell);
    return new Plateau(level, confirmed ? leftAt : Double.POSITIVE_INFINITY, lapsed);
  }
}
