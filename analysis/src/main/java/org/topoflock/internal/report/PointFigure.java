package org.topoflock.internal.report;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.topoflock.internal.ensemble.Curves;
import org.topoflock.internal.ensemble.Ensemble;
import org.topoflock.internal.ensemble.EventKind;
import org.topoflock.internal.ensemble.GopTrace;
import org.topoflock.internal.statistics.Estimate;

/**
 * The curves of one point, cut down to a size that does not depend on its runs.
 *
 * @param gop at each time, the median of the runs between their 10th and 90th percentiles; NaN once
 *     one of them has stopped early, since the rest are those that had not flocked
 * @param traces the GOP of a few runs at the same times; NaN after a run's end
 * @param survival by {@link EventKind#key}
 * @param incidence by kind of transition; each ends with a level step at the last time that the
 *     runs tell of
 */
public record PointFigure(
    List<Step> gop,
    List<List<Double>> traces,
    Map<String, List<Step>> survival,
    Map<String, List<Step>> incidence)
    implements Serializable {

  private static final int MOST_TIMES = 121;
  private static final int MOST_TRACES = 12;
  private static final int MOST_STEPS = 80;

  /**
   * A curve and its band at one time. These make up most of the page, so they are written as JSON
   * arrays.
   */
  @JsonFormat(shape = JsonFormat.Shape.ARRAY)
  @JsonPropertyOrder({"time", "value", "low", "high", "censored"})
  public record Step(double time, double value, double low, double high, int censored)
      implements Serializable {
    static Step of(double time, Estimate height, int censored) {
      return new Step(time, height.value(), height.low(), height.high(), censored);
    }
  }

  /** Needs at least one run. */
  public static PointFigure of(Ensemble ensemble) {
    List<GopTrace> runs = ensemble.traces();
    double end = runs.stream().mapToDouble(GopTrace::end).max().orElseThrow();
    int count = Math.min(MOST_TIMES, runs.stream().mapToInt(GopTrace::size).max().orElseThrow());
    List<Double> times =
        IntStream.range(0, count).mapToObj(i -> end * (i / Math.max(1.0, count - 1))).toList();
    Map<String, List<Step>> survival = new TreeMap<>();
    for (Curves.Survival row : Curves.survival(ensemble)) {
      Step step = Step.of(row.step().time(), row.step().survival(), row.step().censored());
      survival.computeIfAbsent(row.event().key(), key -> new ArrayList<>()).add(step);
    }
    Map<String, List<Step>> incidence = new TreeMap<>();
    for (Curves.Incidence row : Curves.incidence(ensemble)) {
      Step step = Step.of(row.step().time(), row.step().incidence(), 0);
      incidence.computeIfAbsent(row.transition(), key -> new ArrayList<>()).add(step);
    }
    for (List<Step> steps : incidence.values()) {
      Step last = steps.get(steps.size() - 1);
      steps.add(new Step(ensemble.arrivalsKnownUntil(), last.value, last.low, last.high, 0));
    }
    survival.replaceAll((key, steps) -> GopTrace.thin(steps, MOST_STEPS));
    incidence.replaceAll((key, steps) -> GopTrace.thin(steps, MOST_STEPS));
    List<double[]> traces = runs.stream().map(run -> run.at(times)).toList();
    double firstStop =
        runs.stream().filter(GopTrace::stoppedEarly).mapToDouble(GopTrace::end).min().orElse(end);
    return new PointFigure(
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    times.get(i) > firstStop
                        ? Step.of(times.get(i), Estimate.UNDEFINED, 0)
                        : spread(traces, i, times.get(i)))
            .toList(),
        traces.stream()
            .limit(MOST_TRACES)
            .map(trace -> Arrays.stream(trace).boxed().toList())
            .toList(),
        survival,
        incidence);
  }

  private static Step spread(List<double[]> traces, int index, double time) {
    Percentile percentile = new Percentile().withEstimationType(Percentile.EstimationType.R_7);
    percentile.setData(
        traces.stream().mapToDouble(trace -> trace[index]).filter(Double::isFinite).toArray());
    return new Step(
        time, percentile.evaluate(50), percentile.evaluate(10), percentile.evaluate(90), 0);
  }
}
