package org.topoflock.internal.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.topoflock.internal.ensemble.GopTrace;
import org.topoflock.internal.ensemble.Instability;
import org.topoflock.internal.ensemble.PointSummary;
import org.topoflock.internal.ensemble.Results;
import org.topoflock.internal.point.Coordinate;
import org.topoflock.internal.stability.Disturbance;
import org.topoflock.internal.stability.Stability;
import org.topoflock.internal.stability.Twist;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.SolverKind;

/**
 * The damped growth rates of one twist, over wave numbers in turns a unit of length.
 *
 * @param step the side of a cell
 * @param rates at the middle of each cell: a row for each step along the twist
 * @param boxes the boxes in which the sweep has this twist
 */
record GrowthMap(double step, List<List<Double>> rates, List<Fitting> boxes) {
  /** A map takes a few tenths of a second. */
  private static final int MOST_MAPS = 8;

  private static final int MOST_BOXES = 8;
  private static final int MOST_WAVES = 300;
  private static final int ACROSS = 18;
  private static final int ALONG = 10;

  /** The disturbances that fit one box. */
  record Fitting(String label, List<Mark> waves) {}

  /** A disturbance, and whether it is the one that grew at a point of its box. */
  record Mark(String name, double across, double along, double rate, boolean grew) {}

  static List<GrowthMap> of(Results results, Labels labels) {
    Map<List<Object>, List<Instability>> byTwist =
        results.points().stream()
            .map(PointSummary::instability)
            .filter(
                row ->
                    row.point().runs() > 0
                        && row.point().parameters().solver() != SolverKind.MACROSCOPIC
                        && twistOf(row).isPresent())
            .collect(
                Collectors.groupingBy(
                    GrowthMap::dynamics, LinkedHashMap::new, Collectors.toList()));
    return GopTrace.thin(List.copyOf(byTwist.values()), MOST_MAPS).stream()
        .filter(rows -> stability(rows).objection().isEmpty())
        .map(rows -> map(rows, labels.without(Coordinate.PARTICLES)))
        .toList();
  }

  private static GrowthMap map(List<Instability> rows, Labels labels) {
    Stability stability = stability(rows);
    double step = stability.reach() / ACROSS;
    Map<Parameters, List<Instability>> byBox =
        rows.stream()
            .collect(
                Collectors.groupingBy(
                    row -> Stability.setting(row.point().parameters()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    return new GrowthMap(
        turns(step),
        IntStream.range(0, ALONG)
            .mapToObj(
                along ->
                    IntStream.range(0, ACROSS)
                        .mapToObj(i -> stability.dampedRate((i + 0.5) * step, (along + 0.5) * step))
                        .toList())
            .toList(),
        GopTrace.thin(List.copyOf(byBox.values()), MOST_BOXES).stream()
            .map(alike -> fitting(alike, step, labels))
            .toList());
  }

  private static Fitting fitting(List<Instability> rows, double step, Labels labels) {
    Stability stability = stability(rows);
    return new Fitting(
        labels.of(rows.get(0).point().parameters()),
        stability.disturbances().stream()
            .filter(k -> stability.across(k) <= ACROSS * step && stability.along(k) <= ALONG * step)
            .limit(MOST_WAVES)
            .map(
                k ->
                    new Mark(
                        k.toString(),
                        turns(stability.across(k)),
                        turns(stability.along(k)),
                        stability.dampedRate(k),
                        rows.stream().anyMatch(row -> grew(row, k))))
            .toList());
  }

  private static boolean grew(Instability row, Disturbance k) {
    return row.measured().isDefined() && k.equals(row.wave());
  }

  /** All that the rates depend on. */
  private static List<Object> dynamics(Instability row) {
    Parameters run = row.point().parameters();
    return List.of(
        twistOf(row).orElseThrow(),
        run.kappa(),
        run.radius(),
        run.speed(),
        run.get(Parameter.JUMP_RATE),
        run.get(Parameter.NU_DT));
  }

  private static Optional<Twist> twistOf(Instability row) {
    return Twist.startOf(row.point().parameters()).filter(twist -> !twist.isFlock());
  }

  private static Stability stability(List<Instability> rows) {
    return Stability.ofStart(rows.get(0).point().parameters()).orElseThrow();
  }

  private static double turns(double waveNumber) {
    return waveNumber / (2 * Math.PI);
  }
}
