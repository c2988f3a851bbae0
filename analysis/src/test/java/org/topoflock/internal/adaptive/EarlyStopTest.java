package org.topoflock.internal.adaptive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.internal.outcome.Story.flock;
import static org.topoflock.internal.outcome.Story.helix;
import static org.topoflock.internal.outcome.Story.mill;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.ensemble.AnalysisSettings;
import org.topoflock.internal.ensemble.Curves;
import org.topoflock.internal.ensemble.Ensemble;
import org.topoflock.internal.ensemble.PointSummary;
import org.topoflock.internal.ensemble.Tally;
import org.topoflock.internal.ensemble.TimeSummary;
import org.topoflock.internal.ensemble.WatchedRun;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.internal.outcome.RecordedRun;
import org.topoflock.internal.outcome.Story;
import org.topoflock.internal.outcome.Thresholds;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Arithmetic;

final class EarlyStopTest {
  @ParameterizedTest
  @CsvSource({
    "double-mill, true", "opposite-mills, true", "noisy-mill, true", "disorder, true",
    "double-helix, false", "opposite-helices, false", "rough-mill, false", "melting-mill, false",
  })
  void itChangesNoOutcomeOfARealRunAtAnySettingOfTheThresholds(String name, boolean flocks) {
    RecordedRun run = RecordedRun.named(name);
    for (double flockFor : new double[] {0.1, 3}) {
      List<Sample> kept = stopped(run.parameters(), run.samples(), flockFor);
      assertThat(kept.size() < run.samples().size()).isEqualTo(flocks);
      for (Thresholds thresholds : AnalysisSettings.DEFAULT.variants(run.parameters())) {
        assertThat(figures(Outcome.of(run.parameters(), kept, thresholds)))
            .isEqualTo(figures(Outcome.of(run.parameters(), run.samples(), thresholds)));
      }
    }
  }

  /**
   * One run flocks at t = 6 and one becomes a helix at 8. Censoring the first alone would leave the
   * helix as the only run at risk, and give it an incidence of 1.
   */
  @Test
  void aFlockThatALongerDwellCannotConfirmIsNotAssumed() {
    List<Sample> flocking =
        new Story().until(2, mill(1)).until(6, Story.turmoil()).through(30, flock());
    List<Sample> kept = stopped(Story.RUN, flocking, 1.5);
    List<Sample> whole = new Story().until(8, mill(1)).through(30, helix(1));
    AnalysisSettings longer =
        AnalysisSettings.read(Configuration.stored("analysis.dwell = 3", List.of()).root());
    Tally tally = new Tally();
    tally.add(
        new WatchedRun(new Run(Story.RUN, 1), "simd", Arithmetic.PORTABLE, true, kept), longer);
    tally.add(
        new WatchedRun(new Run(Story.RUN, 2), "simd", Arithmetic.PORTABLE, false, whole), longer);
    Ensemble point = Ensemble.of(Story.RUN, tally, null);
    PointSummary summary = PointSummary.of(point, longer);
    assertThat(summary.pathCounts().undecided().get("mill(1) > unclassified")).isOne();
    assertThat(summary.persistence().median().value()).isEqualTo(5);
    assertThat(Curves.incidence(point)).isEmpty();
    assertThat(point.point().cautions()).singleElement().asString().contains("stopped too early");
  }

  /** Their times are all known, so they lose nothing up to a dwell time before 12. */
  @Test
  void stoppedRunsHaveTheHorizonOfTheirDuration() {
    Parameters run = Story.RUN.toBuilder().set(Parameter.DURATION, 12).build();
    Tally tally = new Tally();
    for (int seed = 1; seed <= 6; seed++) {
      List<Sample> kept =
          stopped(run, new Story().until(1 + seed, mill(1)).through(12, flock()), 2);
      assertThat(kept.get(kept.size() - 1).time()).isLessThan(10);
      tally.add(
          new WatchedRun(new Run(run, seed), "simd", Arithmetic.PORTABLE, true, kept),
          AnalysisSettings.DEFAULT);
    }
    TimeSummary persistence =
        PointSummary.of(Ensemble.of(run, tally, null), AnalysisSettings.DEFAULT).persistence();
    assertThat(persistence.restricted().horizon()).isEqualTo(11);
    assertThat(persistence.restricted().mean()).isCloseTo(4.5, within(1e-9));
  }

  @Test
  void aPassingFlockIsWaitedOut() {
    List<Sample> series =
        new Story().until(3, mill(1)).until(5, flock()).until(9, helix(1)).through(20, flock());
    assertThat(stopped(Story.RUN, series, 3)).last().extracting(Sample::time).isEqualTo(12.0);
  }

  @Test
  void aRunThatBeganAsAFlockKeepsItsWholeCensoredTime() {
    List<Sample> series = new Story().through(10, flock());
    assertThat(stopped(Story.RUN, series, 1)).isEqualTo(series);
  }

  @Test
  void aChildStopsInTheFlockThatItsLineCameTo() {
    List<Sample> series = new Story().through(10, flock());
    Parameters flock = Story.RUN.toBuilder().initial(InitialState.FLOCK).build();
    assertThat(Story.end(stopped(Story.RUN.childAt(1, 9).build(), series, 3))).isEqualTo(3);
    assertThat(stopped(flock.childAt(1, 9).build(), series, 3)).isEqualTo(series);
  }

  @Test
  void aFlockWaitsForTheQuenchThatIsToCome() {
    List<Sample> series = new Story().until(3, mill(1)).through(20, flock());
    Parameters quench =
        Story.RUN.toBuilder().set(Parameter.SCHEDULE_KAPPA, "if(t < 12, 10, 8)").build();
    assertThat(Story.end(stopped(quench, series, 2))).isEqualTo(14);
  }

  private static List<Object> figures(Outcome outcome) {
    return List.of(
        outcome.pathWithWaves(),
        outcome.persistence(),
        outcome.transition(),
        outcome.arrival(),
        outcome.flocking(),
        outcome.minGopTime(),
        outcome.yawRate());
  }

  private static List<Sample> stopped(Parameters run, List<Sample> series, double flockFor) {
    EarlyStop rule = new EarlyStop(flockFor, AnalysisSettings.DEFAULT);
    int count = 1;
    while (count < series.size() && !rule.stops(run, series.subList(0, count))) {
      count++;
    }
    return series.subList(0, count);
  }
}
