package org.topoflock.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import org.topoflock.internal.ensemble.Agreement;
import org.topoflock.internal.ensemble.Clock;
import org.topoflock.internal.ensemble.Comparison;
import org.topoflock.internal.ensemble.Convergence;
import org.topoflock.internal.ensemble.PathCounts;
import org.topoflock.internal.ensemble.PointSummary;
import org.topoflock.internal.ensemble.Results;
import org.topoflock.internal.ensemble.Sensitivity;
import org.topoflock.internal.ensemble.TimeSummary;
import org.topoflock.internal.point.Coordinate;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.statistics.Estimate;
import org.topoflock.internal.tables.Digits;

/**
 * The sentences with which the report opens. Each restates figures of the tables, and claims only
 * what their intervals bear out.
 */
final class Findings {
  private static final int MOST_OF_A_KIND = 2;
  private static final double SIGNIFICANCE = 0.05;

  private static final String PERSISTENCE =
      " A run persists until its global order parameter (GOP) leaves its plateau or its state changes.";

  private final Results results;
  private final Labels labels;
  private final List<String> sentences = new ArrayList<>();

  private Findings(Results results, Labels labels) {
    this.results = results;
    this.labels = labels;
  }

  static List<String> of(Results results, Labels labels) {
    Findings findings = new Findings(results, labels);
    findings.completeness();
    if (results.total(Point::runs) > 0) {
      findings.sentences.addAll(PathFindings.of(results));
      findings.persistence();
      findings.comparisons();
      findings.sentences.addAll(StabilityFindings.of(results, labels));
      findings.convergence();
      findings.agreement(Agreement.YAW_RATE, "yaw rate");
      findings.agreement(Agreement.WAVE_SPEED, "wave speed");
      findings.sensitivity();
    }
    return findings.sentences;
  }

  private void completeness() {
    int failed = results.total(Point::failed);
    int missing = results.total(Point::missing);
    if (failed + missing > 0) {
      say(
          "The sweep is incomplete: the figures lack ",
          failed,
          " failed and ",
          missing,
          " missing runs.");
    }
    results.points().stream()
        .map(PointSummary::point)
        .filter(point -> point.runs() > 0 && !point.cautions().isEmpty())
        .findFirst()
        .ifPresent(
            p ->
                say(
                    "Mind the notes under the tables, such as: ",
                    p.cautions().get(0),
                    aside(p),
                    "."));
  }

  private void persistence() {
    List<TimeSummary> all =
        results.points().stream()
            .map(PointSummary::persistence)
            .filter(t -> t.point().runs() > 0)
            .toList();
    List<TimeSummary> bounded =
        all.stream()
            .filter(time -> time.median().isDefined() && !Double.isNaN(time.median().width()))
            .sorted(Comparator.comparingDouble(time -> time.median().value()))
            .toList();
    if (bounded.isEmpty()) {
      say(
          all.stream().anyMatch(time -> time.median().isDefined())
              ? "There are too few runs or events to bound a median persistence time."
              : "No median persistence time was reached: most runs were censored on their plateau.",
          PERSISTENCE);
      return;
    }
    TimeSummary least = bounded.get(0);
    TimeSummary most = bounded.get(bounded.size() - 1);
    int open = all.size() - bounded.size();
    String rest =
        open == 0
            ? "."
            : "; at " + open + " of the " + all.size() + " points the runs do not bound it.";
    if (bounded.size() == 1) {
      say(
          "The median persistence time is ",
          stated(least.median()),
          aside(least.point()),
          rest,
          PERSISTENCE);
    } else {
      boolean apart = least.median().high() < most.median().low();
      say(
          apart
              ? "The median persistence time ranges from "
              : "The median persistence times show no clear difference, from ",
          stated(least.median()),
          aside(least.point()),
          " to ",
          stated(most.median()),
          aside(most.point()),
          rest,
          PERSISTENCE);
    }
  }

  private void comparisons() {
    results.comparisons().stream()
        .filter(test -> test.coordinate().equals(Coordinate.INITIAL))
        .filter(
            test ->
                test.clock() == Clock.PERSISTENCE
                    && !Double.isNaN(test.holmP())
                    && test.hasEnoughEvents())
        .sorted(Comparator.comparingInt(test -> -test.side().point().parameters().particles()))
        .limit(MOST_OF_A_KIND)
        .forEach(this::comparison);
  }

  private void comparison(Comparison test) {
    boolean firstLasts = test.test().observed() < test.test().expected();
    String longer = (firstLasts ? test.side() : test.other()).point().parameters().initial().key();
    String shorter = (firstLasts ? test.other() : test.side()).point().parameters().initial().key();
    String verdict =
        test.holmP() < SIGNIFICANCE
            ? "Runs that start as " + longer + " persist longer than those that start as " + shorter
            : "These runs show no clear difference in persistence between "
                + longer
                + " and "
                + shorter;
    String where = labels.without(Coordinate.INITIAL).aside(test.side().point().parameters());
    say(verdict, where, ": log-rank p = ", Digits.significant(test.holmP(), 2), ".");
  }

  private void convergence() {
    results.convergence().stream()
        .filter(row -> row.law().exponent().excludes(0))
        .limit(MOST_OF_A_KIND)
        .forEach(
            row ->
                say(
                    row.quantity().equals(Convergence.BIAS)
                        ? "The yaw rate's excess over theory scales as N to the power −α, with α = "
                        : "The yaw rate's spread between runs scales as N to the power −α, with α = ",
                    Digits.interval(row.law().exponent(), Digits::hundredths),
                    labels.without(Coordinate.PARTICLES).aside(row.family().parameters()),
                    "."));
  }

  private void agreement(String quantity, String name) {
    List<Agreement> rows =
        results.rows(PointSummary::agreement).stream()
            .filter(
                row ->
                    row.quantity().equals(quantity) && !Double.isNaN(row.relativeError().width()))
            .toList();
    int largest =
        rows.stream().mapToInt(row -> row.point().parameters().particles()).max().orElse(0);
    List<Estimate> errors =
        rows.stream()
            .filter(row -> row.point().parameters().particles() == largest)
            .map(Agreement::relativeError)
            .toList();
    errors.stream()
        .filter(error -> error.excludes(0))
        .max(Comparator.comparingDouble(error -> Math.abs(error.value())))
        .ifPresentOrElse(
            worst ->
                say(
                    "At N = ",
                    largest,
                    " the ",
                    name,
                    " differs from theory by ",
                    errors.size() > 1 ? "up to " : "",
                    Digits.interval(worst, Digits::percent),
                    "."),
            () ->
                errors.stream()
                    .mapToDouble(error -> Math.max(-error.low(), error.high()))
                    .max()
                    .ifPresent(
                        bound ->
                            say(
                                "At N = ",
                                largest,
                                " the ",
                                name,
                                " shows no difference from theory, and is within ",
                                Digits.percent(bound),
                                " of it.")));
  }

  private void sensitivity() {
    DoubleSummaryStatistics frequency = new DoubleSummaryStatistics();
    DoubleSummaryStatistics median = new DoubleSummaryStatistics();
    int fragile = 0;
    for (Sensitivity row : results.rows(PointSummary::sensitivity)) {
      boolean known = !Double.isNaN(row.largestShift());
      if (row.quantity().equals(Sensitivity.FREQUENCY)) {
        if (known && !PathCounts.isBetweenStates(row.path())) {
          frequency.accept(row.largestShift());
        }
      } else if (row.value() > 0 && known) {
        median.accept(row.largestShift() / row.value());
      } else if (row.value() > 0 || row.tightened() > 0 || row.loosened() > 0) {
        fragile++;
      }
    }
    List<String> effects = new ArrayList<>();
    if (frequency.getCount() > 0) {
      effects.add("moves a frequency by at most " + Digits.hundredths(frequency.getMax()));
    }
    if (median.getCount() > 0) {
      effects.add("moves a median time by at most " + Digits.percent(median.getMax()));
    }
    if (fragile > 0) {
      effects.add("decides whether " + fragile + " of the medians are reached at all");
    }
    if (!effects.isEmpty()) {
      say("Tightening or loosening the thresholds ", String.join(", and ", effects), ".");
    }
  }

  private String aside(Point point) {
    return labels.aside(point.parameters());
  }

  private static String stated(Estimate estimate) {
    return Digits.interval(estimate, Digits::three);
  }

  private void say(Object... parts) {
    sentences.add(List.of(parts).stream().map(String::valueOf).collect(Collectors.joining()));
  }
}
