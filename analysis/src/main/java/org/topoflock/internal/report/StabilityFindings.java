package org.topoflock.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.topoflock.internal.ensemble.Instability;
import org.topoflock.internal.ensemble.LifetimeLaw;
import org.topoflock.internal.ensemble.PointSummary;
import org.topoflock.internal.ensemble.Results;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.point.Coordinate;
import org.topoflock.internal.statistics.Estimate;
import org.topoflock.internal.tables.Digits;

/** The {@link Findings} on why twists end, from the tables of instability and lifetime. */
final class StabilityFindings {
  private static final int MOST_FAMILIES = 2;

  private StabilityFindings() {}

  static List<String> of(Results results, Labels labels) {
    List<Instability> rows = results.points().stream().map(PointSummary::instability).toList();
    List<String> sentences = new ArrayList<>();
    List<Instability> growing = rows.stream().filter(row -> row.measured().excludes(0)).toList();
    if (!growing.isEmpty()) {
      sentences.add(growth(growing, labels));
    }
    List<Instability> stable = rows.stream().filter(Instability::isStableInTheory).toList();
    if (!stable.isEmpty()) {
      sentences.add(
          "By the linear theory no wave that fits the box grows at %s%s, and none was seen to."
              .formatted(
                  Messages.count(stable.size(), "point"),
                  stable.size() == 1 ? labels.aside(stable.get(0).point().parameters()) : ""));
    }
    results.lifetimes().stream()
        .filter(law -> !Double.isNaN(law.line().slope().width()))
        .sorted(Comparator.comparing(law -> !law.line().slope().excludes(0)))
        .limit(MOST_FAMILIES)
        .forEach(law -> sentences.add(lifetime(law, labels.without(Coordinate.PARTICLES))));
    return sentences;
  }

  /** Names the point that is furthest from the theory, so that no disagreement is hidden. */
  private static String growth(List<Instability> rows, Labels labels) {
    List<Instability> compared =
        rows.stream().filter(row -> !Double.isNaN(row.predicted())).toList();
    List<Instability> differing =
        compared.stream().filter(row -> row.measured().excludes(row.predicted())).toList();
    Instability shown =
        (differing.isEmpty() ? compared : differing)
            .stream()
                .max(Comparator.comparingDouble(row -> Math.abs(row.relativeError().value())))
                .orElse(rows.get(0));
    String example =
        "the wave %s grows at the rate %s%s%s"
            .formatted(
                String.valueOf(shown.wave()).replace(' ', '\u00a0'),
                Digits.interval(shown.measured(), Digits::two),
                labels.aside(shown.point().parameters()),
                against(shown.measured(), shown.predicted(), shown.predictedLocal(), "times"));
    if (rows.size() == 1) {
      return "The twist is unstable: " + example;
    }
    String opening = "A wave grows on the twist at " + rows.size() + " points";
    return compared.isEmpty()
        ? opening + ". At one of them " + example
        : "%s, and the linear theory's rate lies within the interval at %s of %s. Where it is furthest off, %s"
            .formatted(opening, compared.size() - differing.size(), compared.size(), example);
  }

  private static String lifetime(LifetimeLaw law, Labels labels) {
    Estimate slope = law.line().slope();
    String trend = slope.value() > 0 ? "grows with ln N" : "falls with ln N";
    return "The persistence time %s%s: the slope is %s%s"
        .formatted(
            slope.excludes(0) ? trend : "shows no clear trend with ln N",
            labels.aside(law.family().parameters()),
            Digits.interval(slope, Digits::two),
            against(slope, law.predicted(), law.predictedLocal(), "sizes"));
  }

  /** The end of a sentence that states a measurement. */
  private static String against(Estimate measured, double predicted, double local, String range) {
    if (Double.isNaN(predicted)) {
      return ".";
    }
    return ", which %s the theory's %s%s."
        .formatted(
            measured.excludes(predicted) ? "differs from" : "is consistent with",
            Digits.two(predicted),
            Double.isNaN(local) ? "" : " (" + Digits.two(local) + " over the same " + range + ")");
  }
}
