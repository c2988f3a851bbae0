package org.topoflock.internal.report;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topoflock.internal.ensemble.GopTrace;
import org.topoflock.internal.ensemble.PathFrequency;
import org.topoflock.internal.ensemble.PointSummary;
import org.topoflock.internal.ensemble.Results;
import org.topoflock.internal.ensemble.WatchedRun;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.internal.statistics.Lifetime;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.model.Axis;
import org.topoflock.model.RollCurve;
import org.topoflock.model.Sample;
import org.topoflock.model.Turns;

/**
 * The paper's panel of indicators for one run.
 *
 * @param view the command that shows its particles
 * @param series by stored column; with the turns between walls, and the defects and parities if
 *     they were measured
 */
public record RunPanel(
    long seed,
    String view,
    List<Span> spans,
    Lifetime persistence,
    Lifetime transition,
    Lifetime flocking,
    double minGopTime,
    Map<String, List<Double>> series,
    List<Frame> frames)
    implements Serializable {

  private static final int MOST_PANELS = 24;
  private static final int MOST_SAMPLES = 400;
  private static final int MOST_FRAMES = 61;

  /** An entry of the path. */
  public record Span(String state, double start, double end) implements Serializable {}

  /** The roll curves at one time: for each axis, cosines and sines in turn, in hundredths. */
  public record Frame(double time, Map<String, List<Integer>> curves) implements Serializable {}

  /**
   * The runs to show: one for each path, the commonest and the rarest paths first, and then the
   * commonest path of further points.
   */
  public static List<PathFrequency> choose(Results results) {
    Comparator<PathFrequency> byCount = Comparator.comparingInt(PathFrequency::count);
    List<PathFrequency> paths =
        results.rows(PointSummary::paths).stream()
            .collect(Collectors.groupingBy(PathFrequency::path, TreeMap::new, Collectors.toList()))
            .values()
            .stream()
            .sorted(
                Comparator.comparing((List<PathFrequency> all) -> all.get(0).inFirstState())
                    .thenComparingInt(all -> -all.stream().mapToInt(PathFrequency::count).sum()))
            .map(all -> all.stream().max(byCount).orElseThrow())
            .toList();
    List<PathFrequency> ofPoints = results.rows(point -> point.paths().stream().limit(1).toList());
    return Stream.concat(
            GopTrace.thin(paths, MOST_PANELS).stream(),
            GopTrace.thin(ofPoints, MOST_PANELS).stream())
        .distinct()
        .limit(MOST_PANELS)
        .toList();
  }

  public static RunPanel of(
      String store, WatchedRun run, Outcome outcome, List<Observation> observations) {
    List<Sample> all = run.samples();
    List<Sample> samples = GopTrace.thin(all, MOST_SAMPLES);
    Map<String, ToDoubleFunction<Sample>> columns = new LinkedHashMap<>();
    columns.put("time", Sample::time);
    columns.put("gop", Sample::gop);
    columns.put("yaw", Sample::yaw);
    columns.put("pitch", Sample::pitch);
    columns.put("polarization", Sample::polarization);
    columns.put("mode1_amplitude", sample -> sample.modes().get(0).amplitude());
    columns.put("mode2_amplitude", sample -> sample.modes().get(1).amplitude());
    for (Axis axis : Axis.values()) {
      columns.put("d_" + axis.key(), sample -> sample.roll(axis).centreDistance());
      columns.put("r_" + axis.key(), sample -> sample.roll(axis).meanRadius());
      columns.put(
          "w_" + axis.key(),
          sample ->
              sample.roll(axis).winding().stream().asDoubleStream().findAny().orElse(Double.NaN));
    }
    for (Axis axis : run.run().parameters().walls()) {
      columns.put(Turns.column(axis), sample -> sample.turns().along(axis));
    }
    observations.stream()
        .filter(each -> each.name().equals("topology"))
        .forEach(topology -> addColumns(topology, columns));
    Map<String, List<Double>> series = new LinkedHashMap<>();
    columns.forEach(
        (name, value) -> series.put(name, samples.stream().map(value::applyAsDouble).toList()));
    return new RunPanel(
        run.run().seed(),
        "topoflock view " + Messages.forShell(store) + " " + run.run().id(),
        outcome.episodes().stream()
            .map(e -> new Span(e.state().label(), e.start(), e.end()))
            .toList(),
        outcome.persistence(),
        outcome.transition(),
        outcome.flocking(),
        outcome.minGopTime(),
        series,
        GopTrace.thin(all, MOST_FRAMES).stream().map(RunPanel::frame).toList());
  }

  /** An observable may end before its run, and is undefined from then on. */
  private static void addColumns(
      Observation observation, Map<String, ToDoubleFunction<Sample>> columns) {
    Map<Double, double[]> byTime =
        observation.rows().stream().collect(Collectors.toMap(row -> row[0], row -> row));
    for (String name : observation.columns()) {
      int index = Observation.KEYS + observation.columns().indexOf(name);
      columns.put(
          name,
          sample -> {
            double[] row = byTime.get(sample.time());
            return row == null ? Double.NaN : row[index];
          });
    }
  }

  private static Frame frame(Sample sample) {
    Map<String, List<Integer>> curves = new TreeMap<>();
    for (Axis axis : Axis.values()) {
      RollCurve curve = sample.roll(axis);
      float[] cos = curve.cos();
      float[] sin = curve.sin();
      List<Integer> outline = new ArrayList<>();
      for (int i = 0; i < cos.length; i++) {
        outline.add(Math.round(100 * cos[i]));
        outline.add(Math.round(100 * sin[i]));
      }
      curves.put(axis.key(), outline);
    }
    return new Frame(sample.time(), curves);
  }
}
