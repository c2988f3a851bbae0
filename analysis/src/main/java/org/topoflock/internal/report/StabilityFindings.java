package org.topoflock.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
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
    List<Instability> bounded =
        rows.stream().filter(row -> !Double.isNaN(row.measured().width())).toList();
    if (bounded.stream().anyMatch(row -> row.measured().low() > 0)) {
      sentences.add(growth(bounded, labels));
    }
    where(rows, row -> row.isQuiet() && row.predicted() > 0, labels)
        .ifPresent(
            at ->
                sentences.add(
                    "No wave rose clear of the noise before the runs ended at "
                        + at
                        + ", where the linear theory has a growing one."));
    where(rows, Instability::isStableInTheory, labels)
        .ifPresent(at -> sentences.add("The linear theory has no growing wave at " + at + "."));
    results.lifetimes().stream()
        .filter(law -> !Double.isNaN(law.line().slope().width()))
        .sorted(Comparator.comparing(law -> !law.line().slope().excludes(0)))
        .limit(MOST_FAMILIES)
        .forEach(law -> sentences.add(lifetime(law, labels.without(Coordinate.PARTICLES))));
    return sentences;
  }

  /** The number of points that pass a test, with the first of them; empty if none does. */
  private static Optional<String> where(
      List<Instability> rows, Predicate<Instability> test, Labels labels) {
    List<Instability> found = rows.stream().filter(test).toList();
    return found.stream()
        .findFirst()
        .map(
            first ->
                Messages.count(found.size(), "point")
                    + (found.size() > 1 ? ", among them" : "")
                    + labels.aside(first.point().parameters()));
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
    String opening = "The growth rate of a side mode was measured at " + rows.size() + " points";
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
