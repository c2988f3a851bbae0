package org.topoflock.internal.tables;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.topoflock.internal.ensemble.Curves;
import org.topoflock.internal.ensemble.RunOutcome;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.series.SeriesRow;
import org.topoflock.internal.statistics.CurveStep;
import org.topoflock.internal.statistics.Lifetime;

/**
 * The tables that are too long for the driver to hold. Their fields are permanent: add, never
 * rename.
 */
public final class RunTables {
  public static final TableDefinition<Entry> OUTCOMES =
      new TableDefinition<Entry>(
              "outcomes",
              "Outcomes",
              "What happened in each run; + marks a censored time",
              Entry::point)
          .text("run_id", row -> row.run().run().id())
          .shown()
          .whole("seed", row -> row.run().run().seed())
          .shown()
          .text("path", row -> row.outcome().path())
          .shownAs("path", row -> Digits.outcome(row.outcome().path()))
          .real("persistence_time", row -> row.outcome().persistence().time())
          .flag("persistence_censored", row -> row.outcome().persistence().censored())
          .shownAs("persistence", row -> marked(row.outcome().persistence()))
          .real("transition_time", row -> row.outcome().transition().time())
          .flag("transition_censored", row -> row.outcome().transition().censored())
          .shownAs("transition", row -> marked(row.outcome().transition()))
          .real("flocking_time", row -> row.outcome().flocking().time())
          .flag("flocking_censored", row -> row.outcome().flocking().censored())
          .shownAs("flocking", row -> marked(row.outcome().flocking()))
          .real("min_gop_time", row -> row.outcome().minGopTime())
          .shown()
          .real("min_gop", row -> row.outcome().minGop())
          .real("plateau_gop", row -> row.outcome().plateauGop())
          .real("flock_gop", row -> row.outcome().flockGop())
          .real("yaw_rate", row -> row.outcome().yawRate().measured())
          .shown()
          .real("wave_speed", row -> row.outcome().waveSpeed().measured())
          .shown()
          .text("path_with_waves", row -> row.outcome().pathWithWaves())
          .real("end_time", row -> row.outcome().lastEpisode().end())
          .flag("stopped_early", row -> row.run().stoppedEarly())
          .text("engine", row -> row.run().engine())
          .real("persistence_since", row -> row.outcome().persistence().since())
          .real("transition_since", row -> row.outcome().transition().since())
          .real("next_state_time", row -> row.outcome().arrival().time())
          .flag("next_state_censored", row -> row.outcome().arrival().censored())
          .text("arithmetic", row -> row.run().arithmetic().key())
          .text("breakdown", row -> row.run().breakdown())
          .noting(Entry::refusals);

  public static final TableDefinition<Curves.Survival> SURVIVAL =
      withCounts(
              new TableDefinition<Curves.Survival>(
                      "survival",
                      "Survival curves",
                      "Kaplan-Meier curves with 95% log-log intervals",
                      Curves.Survival::point)
                  .text("quantity", row -> row.event().key())
                  .shown(),
              Curves.Survival::step)
          .whole("censored", row -> row.step().censored())
          .shown()
          .mainEstimate("survival", row -> row.step().survival())
          .shownAs("survival", row -> Digits.interval(row.step().survival(), Digits::three));

  public static final TableDefinition<Curves.Incidence> INCIDENCE =
      withCounts(
              new TableDefinition<Curves.Incidence>(
                      "incidence",
                      "Cumulative incidence",
                      "Aalen-Johansen curves of the arrival in a second state, with 95% log-log intervals",
                      Curves.Incidence::point)
                  .text("transition", Curves.Incidence::transition)
                  .shown(),
              Curves.Incidence::step)
          .mainEstimate("incidence", row -> row.step().incidence())
          .shownAs("incidence", row -> Digits.interval(row.step().incidence(), Digits::three));

  public static final TableDefinition<SeriesRow> SERIES =
      new TableDefinition<SeriesRow>(
              "series",
              "Series",
              "The GOP over the runs, with 95% Student intervals",
              SeriesRow::point)
          .onlyStoredWhen(row -> !row.quantity().equals("gop"))
          .text("quantity", SeriesRow::quantity)
          .real("time", SeriesRow::time)
          .shownAs("time", row -> Digits.significant(row.time(), 6))
          .whole("runs", SeriesRow::runs)
          .shown()
          .mainEstimate("mean", SeriesRow::mean)
          .shownAs("mean", row -> Digits.interval(row.mean(), Digits::three))
          .real("sd", SeriesRow::deviation)
          .shown()
          .real("median", SeriesRow::median)
          .shown()
          .text("axis", SeriesRow::axis)
          .real("position", SeriesRow::position)
          .noting(SeriesRow::notes);

  private RunTables() {}

  /**
   * One row of the outcomes table. Its point carries this run's duration rather than the longest.
   */
  public record Entry(Point point, RunOutcome run) {
    public static Entry of(Point all, RunOutcome run) {
      return new Entry(
          new Point(run.run().parameters(), all.runs(), all.failed(), all.missing(), List.of()),
          run);
    }

    private Outcome outcome() {
      return run.outcome();
    }

    private List<String> refusals() {
      return Stream.of(
              "the solver ended the run: " + run.breakdown(),
              "no yaw rate: " + outcome().yawRate().refusal(),
              "no wave speed: " + outcome().waveSpeed().refusal())
          .filter(note -> !note.endsWith(": "))
          .toList();
    }
  }

  private static <R> TableDefinition<R> withCounts(
      TableDefinition<R> table, Function<R, CurveStep> step) {
    return table
        .real("time", row -> step.apply(row).time())
        .shownAs("time", row -> Digits.significant(step.apply(row).time(), 6))
        .whole("at_risk", row -> step.apply(row).atRisk())
        .shown()
        .whole("events", row -> step.apply(row).events())
        .shown();
  }

  private static String marked(Lifetime lifetime) {
    return Digits.significant(lifetime.time(), 4) + (lifetime.censored() ? "+" : "");
  }
}
