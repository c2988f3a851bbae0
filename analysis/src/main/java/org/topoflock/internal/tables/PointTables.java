package org.topoflock.internal.tables;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.topoflock.internal.ensemble.Agreement;
import org.topoflock.internal.ensemble.Committor;
import org.topoflock.internal.ensemble.Comparison;
import org.topoflock.internal.ensemble.Convergence;
import org.topoflock.internal.ensemble.DefectFrequency;
import org.topoflock.internal.ensemble.Instability;
import org.topoflock.internal.ensemble.LifetimeLaw;
import org.topoflock.internal.ensemble.PathFrequency;
import org.topoflock.internal.ensemble.PointSummary;
import org.topoflock.internal.ensemble.Results;
import org.topoflock.internal.ensemble.Sensitivity;
import org.topoflock.internal.ensemble.TimeSummary;
import org.topoflock.internal.point.Coordinate;
import org.topoflock.internal.stability.Disturbance;
import org.topoflock.internal.statistics.Estimate;
import org.topoflock.internal.statistics.KaplanMeier.RestrictedMean;

/** The tables with a few rows for each point. Their fields are permanent: add, never rename. */
public final class PointTables {
  private static final TableDefinition<TimeSummary> PERSISTENCE =
      times("persistence", "Persistence", "Time until the GOP or the state changes");

  private static final TableDefinition<TimeSummary> TRANSITION_TIMES =
      times("transition_times", "Transition times", "Time until the first state is left");

  private static final TableDefinition<PathFrequency> TRANSITIONS =
      new TableDefinition<PathFrequency>(
              "transitions",
              "Transitions",
              "The states that runs went through, with 95% Wilson intervals",
              PathFrequency::point)
          .text("path", PathFrequency::path)
          .shownAs("path", Digits::outcome)
          .flag("in_first_state", PathFrequency::inFirstState)
          .whole("count", PathFrequency::count)
          .whole("runs", row -> row.point().runs())
          .shownAs("runs", row -> row.count() + " of " + row.point().runs())
          .mainEstimate("frequency", PathFrequency::frequency)
          .shownAs("frequency", row -> Digits.interval(row.frequency(), Digits::hundredths))
          .text("typical_run_id", PathFrequency::typicalRun)
          .whole("undecided", PathFrequency::undecided)
          .noting(PathFrequency::notes);

  private static final TableDefinition<Committor.Chance> COMMITTOR =
      new TableDefinition<Committor.Chance>(
              "committor",
              "Committor",
              "The chance that a child ends in a state, by its time of branching (95% intervals)",
              row -> row.branching().point())
          .hiding(Coordinate.DURATION)
          .text("inherited", row -> row.branching().inherited())
          .shown()
          .text("outcome", Committor.Chance::outcome)
          .shown()
          .whole("count", row -> row.branching().outcomes().get(row.outcome()))
          .shown()
          .whole("runs", row -> row.branching().point().runs())
          .shown()
          .whole("undecided", row -> row.branching().undecided())
          .shown()
          .mainEstimate("chance", Committor.Chance::estimate)
          .shownAs("chance", row -> Digits.interval(row.estimate(), Digits::hundredths))
          .noting(Committor.Chance::notes);

  private static final TableDefinition<DefectFrequency> DEFECTS =
      new TableDefinition<DefectFrequency>(
              "defects",
              "Defects",
              "The runs of each path that had a defect, and the first one's time (95% intervals)",
              DefectFrequency::point)
          .blankWhen(row -> row.runs() == 0)
          .text("path", DefectFrequency::path)
          .shownAs("path", row -> Digits.outcome(row.path()))
          .whole("runs", DefectFrequency::runs)
          .whole("with_defects", DefectFrequency::withDefects)
          .shownAs("with defects", row -> row.withDefects() + " of " + row.runs())
          .mainEstimate("frequency", DefectFrequency::frequency)
          .shownAs("frequency", row -> Digits.interval(row.frequency(), Digits::hundredths))
          .estimate("median", DefectFrequency::firstDefect)
          .shownAs(
              "median time",
              row -> row.withDefects() == 0 ? Digits.NOTHING : Digits.quantile(row.firstDefect()))
          .whole("undecided", DefectFrequency::undecided)
          .whole("unseen_flips", DefectFrequency::unseenFlips)
          .whole("unmeasured", DefectFrequency::unmeasured)
          .noting(DefectFrequency::notes);

  private static final TableDefinition<Convergence> CONVERGENCE =
      new TableDefinition<Convergence>(
              "convergence",
              "Convergence",
              "The yaw rate's bias and spread fall as N^-exponent (95% bootstrap intervals)",
              Convergence::family)
          .pooling(Coordinate.PARTICLES, Coordinate.DURATION)
          .blankWhen(row -> row.sizes().size() < 2)
          .text("quantity", Convergence::quantity)
          .shown()
          .whole("sizes", row -> row.sizes().stream().filter(Convergence.Size::fitted).count())
          .shown()
          .whole("runs", Convergence::used)
          .shown()
          .mainEstimate("exponent", row -> row.law().exponent())
          .shownAs("exponent", row -> Digits.interval(row.law().exponent(), Digits::hundredths))
          .real("prefactor", row -> row.law().prefactor())
          .estimate("a", row -> row.offset().a())
          .onPaperAs("a in a/N + b", row -> three(row.offset().a()))
          .estimate("b", row -> row.offset().b())
          .onPaperAs("b in a/N + b", row -> three(row.offset().b()))
          .noting(Convergence::notes);

  private static final TableDefinition<Agreement> AGREEMENT =
      new TableDefinition<Agreement>(
              "agreement",
              "Agreement with theory",
              "Means over runs against the macroscopic model, with 95% Student intervals",
              Agreement::point)
          .hiding(Coordinate.DURATION)
          .text("quantity", Agreement::quantity)
          .shown()
          .text("state", Agreement::state)
          .shown()
          .whole("runs", Agreement::used)
          .shown()
          .mainEstimate("measured", Agreement::measured)
          .shownAs(
              "measured", row -> Digits.interval(row.measured(), x -> Digits.significant(x, 4)))
          .real("predicted", Agreement::predicted)
          .shownAs("predicted", row -> Digits.significant(row.predicted(), 4))
          .estimate("relative_error", Agreement::relativeError)
          .shownAs("relative error", row -> Digits.interval(row.relativeError(), Digits::percent))
          .noting(Agreement::notes);

  private static final TableDefinition<Instability> INSTABILITY =
      new TableDefinition<Instability>(
              "instability",
              "Instability",
              "The growth rate of the leading side mode against the linear theory (95% intervals)",
              Instability::point)
          .hiding(Coordinate.DURATION)
          .blankWhen(row -> !row.measured().isDefined() && Double.isNaN(row.predicted()))
          .wholeIfAny("kx", row -> wave(row).map(Disturbance::x))
          .wholeIfAny("ky", row -> wave(row).map(Disturbance::y))
          .wholeIfAny("kz", row -> wave(row).map(Disturbance::z))
          .shownAs("wave", row -> wave(row).map(Disturbance::toString).orElse(Digits.NOTHING))
          .whole("runs", Instability::used)
          .shown()
          .mainEstimate("measured", Instability::measured)
          .shownAs("measured", row -> three(row.measured()))
          .real("predicted", Instability::predicted)
          .shown()
          .real("predicted_local", Instability::predictedLocal)
          .shown()
          .estimate("relative_error", Instability::relativeError)
          .shownAs("relative error", row -> Digits.interval(row.relativeError(), Digits::percent))
          .noting(Instability::notes);

  private static final TableDefinition<LifetimeLaw> LIFETIME =
      new TableDefinition<LifetimeLaw>(
              "lifetime",
              "Lifetime",
              "The slope of the persistence time against ln N, under censoring (95% intervals)",
              LifetimeLaw::family)
          .pooling(Coordinate.PARTICLES, Coordinate.DURATION)
          .blankWhen(row -> row.sizes().size() < 2)
          .whole("sizes", row -> row.sizes().size())
          .shown()
          .whole("runs", row -> row.family().runs())
          .shown()
          .whole("events", LifetimeLaw::events)
          .shown()
          .mainEstimate("slope", row -> row.line().slope())
          .shownAs("slope", row -> three(row.line().slope()))
          .real("intercept", row -> row.line().intercept())
          .real("predicted", LifetimeLaw::predicted)
          .shown()
          .real("predicted_local", LifetimeLaw::predictedLocal)
          .shown()
          .noting(LifetimeLaw::notes);

  private static final TableDefinition<Comparison> COMPARISONS =
      new TableDefinition<Comparison>(
              "comparisons",
              "Comparisons",
              "Log-rank tests between points that differ in one parameter",
              row -> row.side().point())
          .hiding(Coordinate.DURATION)
          .text("parameter", row -> row.coordinate().column())
          .text("other_value", row -> row.coordinate().exact(row.other().point().parameters()))
          .shownAs(
              "against",
              row ->
                  row.coordinate().column()
                      + "="
                      + row.coordinate().show(row.other().point().parameters()))
          .text("quantity", row -> row.event().key())
          .shown()
          .whole("runs", row -> row.side().point().runs())
          .whole("other_runs", row -> row.other().point().runs())
          .whole("events", row -> row.side().events())
          .whole("other_events", row -> row.other().events())
          .shownAs("events / runs", row -> counts(row.side()) + " and " + counts(row.other()))
          .real("median", row -> row.side().median())
          .real("other_median", row -> row.other().median())
          .shownAs("medians", row -> median(row.side()) + " and " + median(row.other()))
          .real("expected_events", row -> row.test().expected())
          .real("chi_squared", row -> row.test().chiSquared())
          .shown()
          .real("p_value", row -> row.test().pValue())
          .shown()
          .real("holm_p_value", Comparison::holmP)
          .shown()
          .whole("other_failed", row -> row.other().point().failed())
          .whole("other_missing", row -> row.other().point().missing())
          .noting(Comparison::notes);

  private static final TableDefinition<Sensitivity> SENSITIVITY =
      new TableDefinition<Sensitivity>(
              "sensitivity",
              "Sensitivity",
              "Each median and frequency with all thresholds tightened, and loosened",
              Sensitivity::point)
          .text("quantity", Sensitivity::quantity)
          .shown()
          .text("path", Sensitivity::path)
          .shownAs(
              "path", row -> row.path().isEmpty() ? Digits.NOTHING : Digits.outcome(row.path()))
          .whole("runs", row -> row.point().runs())
          .real("value", Sensitivity::value)
          .shown()
          .real("tightened", Sensitivity::tightened)
          .shown()
          .real("loosened", Sensitivity::loosened)
          .shown()
          .real("largest_shift", Sensitivity::largestShift)
          .shown();

  private PointTables() {}

  /** A table with its rows. */
  public record Filled(TableSchema schema, List<Row> rows) {}

  /** Every table, starting with those that a terminal shows. */
  public static List<Filled> fill(Results results) {
    List<Filled> all = new ArrayList<>(headline(results));
    all.add(committor(results));
    all.add(fill(TRANSITION_TIMES, results.rows(point -> List.of(point.transition())), results));
    all.add(fill(COMPARISONS, results.comparisons(), results));
    all.add(fill(AGREEMENT, results.rows(PointSummary::agreement), results));
    all.add(fill(INSTABILITY, results.rows(point -> List.of(point.instability())), results));
    all.add(fill(LIFETIME, results.lifetimes(), results));
    all.add(fill(SENSITIVITY, results.rows(PointSummary::sensitivity), results));
    return all;
  }

  /** Persistence, transitions, defects if any run has measured them, and convergence. */
  public static List<Filled> headline(Results results) {
    List<DefectFrequency> defects = results.rows(PointSummary::defects);
    boolean measured = defects.stream().anyMatch(row -> row.runs() > 0);
    return List.of(
        fill(PERSISTENCE, results.rows(point -> List.of(point.persistence())), results),
        fill(TRANSITIONS, results.rows(PointSummary::paths), results),
        fill(DEFECTS, measured ? defects : List.of(), results),
        fill(CONVERGENCE, results.convergence(), results));
  }

  public static Filled committor(Results results) {
    return fill(
        COMMITTOR,
        Committor.of(results).stream().flatMap(curve -> curve.chances().stream()).toList(),
        results);
  }

  private static <R> Filled fill(TableDefinition<R> table, List<R> rows, Results results) {
    return new Filled(table.schema(results.varying()), table.rows(rows, results.varying()));
  }

  private static TableDefinition<TimeSummary> times(String name, String title, String definition) {
    String caption = definition + " (Kaplan-Meier, 95% intervals)";
    return new TableDefinition<TimeSummary>(name, title, caption, TimeSummary::point)
        .hiding(Coordinate.DURATION)
        .whole("runs", row -> row.point().runs())
        .shown()
        .whole("events", TimeSummary::events)
        .shown()
        .estimate("median", TimeSummary::median)
        .shownAs(
            "median",
            row -> row.point().runs() == 0 ? Digits.NOTHING : Digits.quantile(row.median()))
        .estimate("lower_quartile", TimeSummary::lowerQuartile)
        .estimate("upper_quartile", TimeSummary::upperQuartile)
        .onPaperAs("lower quartile", row -> three(row.lowerQuartile()))
        .onPaperAs("upper quartile", row -> three(row.upperQuartile()))
        .real("restricted_mean", row -> row.restricted().mean())
        .real("restricted_mean_se", row -> errorOf(row.restricted()))
        .shownAs("restricted mean (s.e.)", row -> withError(row.restricted()))
        .real("horizon", row -> row.restricted().horizon())
        .shown()
        .estimate("exponential_mean", row -> row.fits().exponentialMean())
        .estimate("weibull_shape", row -> row.fits().weibullShape())
        .onPaperAs(
            "Weibull shape", row -> three(row.fits().weibullShape()), row -> row.fits().notes())
        .estimate("weibull_scale", row -> row.fits().weibullScale())
        .noting(TimeSummary::notes);
  }

  private static Optional<Disturbance> wave(Instability row) {
    return Optional.ofNullable(row.wave());
  }

  private static String three(Estimate estimate) {
    return Digits.interval(estimate, Digits::three);
  }

  /**
   * The standard error, or NaN if it is 0. Greenwood's formula gives 0 for one run or no event,
   * which would look exact.
   */
  private static double errorOf(RestrictedMean mean) {
    return mean.standardError() > 0 ? mean.standardError() : Double.NaN;
  }

  private static String withError(RestrictedMean mean) {
    String error =
        mean.standardError() > 0 ? " (" + Digits.significant(mean.standardError(), 2) + ")" : "";
    return Digits.three(mean.mean()) + error;
  }

  private static String counts(Comparison.Side side) {
    return side.events() + "/" + side.point().runs();
  }

  private static String median(Comparison.Side side) {
    return Digits.quantile(Estimate.withoutInterval(side.median()));
  }
}
