package org.topoflock.internal.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.internal.outcome.Story;
import org.topoflock.internal.outcome.Thresholds;
import org.topoflock.internal.series.SeriesBlocks;
import org.topoflock.internal.stability.Twist;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Arithmetic;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

/** What the analysis makes of runs whose κ changes. */
final class ScheduledRunsTest {
  /** c₁/c₀ at κ = 1, by a quadrature in Python. */
  private static final double WEAK_ORDER = 0.2042;

  /** A mill whose order falls at t = 4 to under 0.3 of what it was. */
  private static final List<Sample> QUENCHED =
      new Story().until(4, Story.mill(1)).through(10, ScheduledRunsTest::weakMill);

  @Test
  void aQuenchEndsNeitherTheStateNorItsPlateau() {
    Outcome steady = Outcome.of(Story.RUN, QUENCHED, Thresholds.DEFAULT);
    assertThat(steady.persistence()).isEqualTo(Story.endedAt(4));
    Outcome quenched = Outcome.of(scheduled("if(t < 4, 10, 1)"), QUENCHED, Thresholds.DEFAULT);
    assertThat(quenched.path()).isEqualTo("mill(1)");
    assertThat(quenched.persistence().censored()).isTrue();
    Outcome early = Outcome.of(scheduled("if(t < 6, 10, 1)"), QUENCHED, Thresholds.DEFAULT);
    assertThat(early.persistence()).isEqualTo(Story.endedAt(4));
  }

  /** An exact twist never ends at N = ∞, however far its order lags behind a fast ramp. */
  @Test
  void aRampDoesNotEndAnExactTwist() {
    Parameters ramp =
        scheduled("max(1, 10 - 3*t)").toBuilder()
            .set(Parameter.SOLVER, "kinetic")
            .set(Parameter.RADIUS, 0.1)
            .set(Parameter.JUMP_RATE, 10)
            .set(Parameter.DURATION, 4)
            .build();
    try (Simulation simulation = Simulation.start(ramp, 1, Device.choose(EngineKind.REFERENCE))) {
      Outcome outcome = Outcome.of(ramp, simulation.run(), Thresholds.DEFAULT);
      assertThat(outcome.path()).isEqualTo("mill(1)");
      assertThat(outcome.persistence().censored()).isTrue();
    }
  }

  @Test
  void kappaIsAQuantityOfTheSeries() {
    SeriesBlocks blocks =
        SeriesBlocks.of(
            summary("10 - t/2").point(),
            List.of(),
            Double.POSITIVE_INFINITY,
            Double.POSITIVE_INFINITY);
    assertThat(blocks.rows(blocks.cut(QUENCHED, List.of())))
        .filteredOn(row -> row.quantity().equals("kappa"))
        .hasSize(101)
        .allSatisfy(row -> assertThat(row.mean().value()).isEqualTo(10 - row.time() / 2));
  }

  @Test
  void aChangingKappaHasNoPrediction() {
    PointSummary ramp = summary("10 - t/2");
    assertThat(ramp.agreement())
        .isNotEmpty()
        .allMatch(row -> Double.isNaN(row.predicted()))
        .allMatch(row -> row.notes().toString().contains("schedule.kappa"));
    assertThat(ramp.instability().predicted()).isNaN();
    assertThat(Twist.objection(scheduled("10 - t/2"))).get().asString().contains("schedule.kappa");
  }

  @Test
  void aConstantScheduleIsPredictedAtItsValue() {
    assertThat(summary("1").agreement())
        .filteredOn(row -> row.quantity().equals("twisted_gop"))
        .singleElement()
        .satisfies(
            row ->
                assertThat(row.predicted())
                    .isCloseTo((1 + WEAK_ORDER * WEAK_ORDER) / 4, within(1e-5)));
    assertThat(Twist.objection(scheduled("kappa"))).isEmpty();
    assertThat(Twist.objection(scheduled("1"))).isPresent();
  }

  private static Sample weakMill(double t) {
    Sample s = Story.mill(1).apply(t);
    double gop = (1 + WEAK_ORDER * WEAK_ORDER) / 4;
    return new Sample(
        t, gop, s.yaw(), s.pitch(), WEAK_ORDER, s.rollX(), s.rollY(), s.rollZ(), s.modes());
  }

  private static Parameters scheduled(String formula) {
    return Story.RUN.toBuilder()
        .set(Parameter.DURATION, 10)
        .set(Parameter.SCHEDULE_KAPPA, formula)
        .build();
  }

  private static PointSummary summary(String formula) {
    Tally tally = new Tally();
    Run run = new Run(scheduled(formula), 1);
    tally.add(
        new WatchedRun(run, "simd", Arithmetic.PORTABLE, false, QUENCHED),
        AnalysisSettings.DEFAULT);
    return PointSummary.of(Ensemble.of(run.parameters(), tally, null), AnalysisSettings.DEFAULT);
  }
}
