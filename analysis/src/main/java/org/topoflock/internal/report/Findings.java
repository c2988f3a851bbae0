package org.topoflock.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.topoflock.internal.ensemble.Agreement;
import org.topoflock.internal.ensemble.Comparison;
import org.topoflock.internal.ensemble.Convergence;
import org.topoflock.internal.ensemble.Convergence.Size;
import org.topoflock.internal.ensemble.EventKind;
import org.topoflock.internal.ensemble.PathCounts;
import org.topoflock.internal.ensemble.PointSummary;
import org.topoflock.internal.ensemble.Results;
import org.topoflock.internal.ensemble.Sensitivity;
import org.topoflock.internal.point.Coordinate;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.statistics.Estimate;
import org.topoflock.internal.tables.Digits;
import org.topoflock.model.Parameters;

/**
 * The sentences with which the report and the terminal's summary open. Each restates figures of the
 * tables, and claims only what their intervals bear out.
 */
final class Findings {
  private static final int MOST_OF_A_KIND = 2;
  private static final double SIGNIFICANCE = 0.05;

  /** Without the deterministic points, and the children, which are no independent starts. */
  private final Results results;

  private final Labels labels;
  private final List<String> sentences = new ArrayList<>();

  private Findings(Results results) {
    this.results = results.only(point -> !point.isExact() && !point.isOfChildren());
    labels = Labels.of(results);
    completeness(results);
    LimitFindings.breakdowns(results.points(), labels).ifPresent(sentences::add);
    persistence();
    comparisons();
    sentences.addAll(PathFindings.of(this.results));
    sentences.addAll(CommittorCurve.findings(results));
    convergence(Convergence.BIAS, "excess over theory", 1, "1/N");
    sentences.addAll(PathFindings.uneventful(this.results, labels));
    sentences.addAll(LimitFindings.ofExactPoints(results.points(), labels));
  }

  /** How long the states last, what they become, and how they converge. */
  static List<String> leading(Results results) {
    return new Findings(results).sentences;
  }

  /** The leading ones, and then those that hold the runs against theory and other thresholds. */
  static List<String> all(Results results) {
    Findings findings = new Findings(results);
    findings.sentences.addAll(StabilityFindings.of(findings.results, findings.labels));
    findings.convergence(Convergence.SPREAD, "spread between runs", 0.5, "1/√N");
    findings.agreement(Agreement.YAW_RATE, "yaw rate");
    findings.agreement(Agreement.WAVE_SPEED, "wave speed");
    findings.sensitivity();
    return findings.sentences;
  }

  private void completeness(Results all) {
    int failed = all.total(Point::failed);
    int missing = all.total(Point::missing);
    if (failed + missing > 0) {
      say(
          "The sweep is incomplete: the figures lack %s failed and %s missing runs.",
          failed, missing);
    }
    all.points().stream()
        .filter(each -> each.breakdowns().runs() == 0)
        .map(PointSummary::point)
        .filter(point -> point.runs() > 0 && !point.cautions().isEmpty())
        .findFirst()
        .ifPresent(
            p ->
                say(
                    "Mind the notes under the tables, such as: %s%s.",
                    p.cautions().get(0), labels.aside(p.parameters())));
  }

  private void persistence() {
    List<PointSummary> all = results.points().stream().filter(p -> p.point().runs() > 0).toList();
    long eventful = all.stream().filter(point -> !point.isUneventful()).count();
    List<PointSummary> bounded =
        all.stream()
            .filter(point -> median(point).isDefined() && !Double.isNaN(median(point).width()))
            .sorted(Comparator.comparingDouble(point -> median(point).value()))
            .toList();
    if (bounded.isEmpty()) {
      if (all.stream().anyMatch(point -> median(point).isDefined())) {
        say("There are too few runs or events to bound a median persistence time.");
      } else if (eventful > 0) {
        say("No median persistence time was reached: half of the runs or more were censored.");
      }
      return;
    }
    PointSummary least = bounded.get(0);
    PointSummary most = bounded.get(bounded.size() - 1);
    int open = all.size() - bounded.size();
    String rest =
        open == 0 || eventful == 1
            ? ""
            : "; at " + open + " of the " + all.size() + " points the runs do not bound it";
    if (bounded.size() == 1) {
      List<String> starts = least.paths().stream().map(PathFindings::began).distinct().toList();
      String who = starts.size() == 1 ? "Runs that " + starts.get(0) : "Runs";
      String time = Digits.interval(median(least), Digits::three);
      say(
          "%s%s persist for a median time of %s%s.",
          who, labels.aside(least.point().parameters()), time, rest);
    } else if (median(least).high() < median(most).low()) {
      say("The median persistence time ranges from %s to %s%s.", stated(least), stated(most), rest);
    } else {
      say(
          "The median persistence time is between %s and %s, whose intervals overlap%s.",
          stated(least), stated(most), rest);
    }
  }

  /** The tests are chosen by the design, since the smallest of many p-values would prove little. */
  private void comparisons() {
    results.comparisons().stream()
        .filter(test -> !test.side().point().isOfChildren())
        .filter(
            test -> test.coordinate().equals(Coordinate.INITIAL) || results.points().size() == 2)
        .filter(test -> test.event() == EventKind.PERSISTENCE && test.hasEnoughEvents())
        .filter(test -> !Double.isNaN(test.holmP()))
        .sorted(Comparator.comparingInt(test -> -test.side().point().parameters().particles()))
        .limit(MOST_OF_A_KIND)
        .forEach(this::comparison);
  }

  private void comparison(Comparison test) {
    boolean firstLasts = test.test().observed() < test.test().expected();
    Parameters longer = (firstLasts ? test.side() : test.other()).point().parameters();
    Parameters shorter = (firstLasts ? test.other() : test.side()).point().parameters();
    String which = test.coordinate().equals(Coordinate.INITIAL) ? "that start as " : "at ";
    say(
        "Runs %s %s those %s%s: log-rank p = %s.",
        which + Labels.term(test.coordinate(), longer),
        test.holmP() < SIGNIFICANCE
            ? "persist longer than"
            : "show no clear difference in persistence from",
        which + Labels.term(test.coordinate(), shorter),
        labels.without(test.coordinate()).aside(test.side().point().parameters()),
        Digits.two(test.holmP()));
  }

  /** Holds each exponent against the one that is expected, which gives the law named. */
  private void convergence(String quantity, String name, double expected, String law) {
    results.convergence().stream()
        .filter(row -> row.quantity().equals(quantity) && row.law().exponent().excludes(0))
        .limit(MOST_OF_A_KIND)
        .forEach(
            row -> {
              Estimate exponent = row.law().exponent();
              List<Size> fitted = row.sizes().stream().filter(Size::fitted).toList();
              say(
                  "From N\u00a0=\u00a0%s to %s%s the yaw rate's %s %s as N^-a with a = %s, which %s %s.",
                  fitted.get(0).particles(),
                  fitted.get(fitted.size() - 1).particles(),
                  labels.without(Coordinate.PARTICLES).aside(row.family().parameters()),
                  name,
                  exponent.value() > 0 ? "falls" : "grows",
                  Digits.interval(exponent, Digits::hundredths),
                  exponent.excludes(expected) ? "differs from" : "is consistent with",
                  law);
            });
  }

  private void agreement(String quantity, String name) {
    List<Agreement> rows =
        results.rows(PointSummary::agreement).stream()
            .filter(row -> row.point().parameters().hasParticles())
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
    Optional<Estimate> worst =
        errors.stream()
            .filter(error -> error.excludes(0))
            .max(Comparator.comparingDouble(error -> Math.abs(error.value())));
    OptionalDouble bound = errors.stream().mapToDouble(e -> Math.max(-e.low(), e.high())).max();
    if (worst.isPresent()) {
      String by =
          (errors.size() > 1 ? "up to " : "") + Digits.interval(worst.get(), Digits::percent);
      say("At N = %s the %s differs from theory by %s.", largest, name, by);
    } else if (bound.isPresent()) {
      say(
          "At N = %s the %s shows no difference from theory, and is within %s of it.",
          largest, name, Digits.percent(bound.getAsDouble()));
    }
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
      say("Tightening or loosening the thresholds %s.", String.join(", and ", effects));
    }
  }

  private static Estimate median(PointSummary point) {
    return point.persistence().median();
  }

  private String stated(PointSummary point) {
    return Digits.interval(median(point), Digits::three) + labels.aside(point.point().parameters());
  }

  @SuppressWarnings("AnnotateFormatMethod") // That annotation is no dependency of ours.
  private void say(String format, Object... values) {
    sentences.add(format.formatted(values));
  }
}
