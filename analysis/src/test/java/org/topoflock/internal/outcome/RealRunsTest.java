package org.topoflock.internal.outcome;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

final class RealRunsTest {
  /**
   * Paths and ranges are model-labelled, from plots of each run's GOP, modes and windings. A range
   * spans the stretch in which the first entry gives way; a censored time is one dwell before the
   * run's end.
   */
  @ParameterizedTest
  @CsvSource({
    "double-mill,      mill(2) > flock,           4,   6",
    "full-size-mill,   mill(2) > flock,           8,   12.5",
    "double-helix,     helix(2),                  24,  24",
    "opposite-mills,   unclassified > flock,      4,   7",
    "opposite-helices, unclassified,              19,  19",
    "rough-mill,       unclassified > mill(1),    1,   3",
    "scrambled-mill,   unclassified > flock,      2,   3",
    "noisy-mill,       mill(1) > flock,           3,   5",
    "quiet-mill,       mill(1) > unclassified,    8,   9",
    "melting-mill,     unclassified > disordered, 0.1, 0.5",
    "disorder,         disordered > flock,        4,   10",
    "mill-to-helix,    mill(1) > helix(1),        4,   6",
    "passing-helix,    mill(1) > helix(1) > flock, 6,  8",
  })
  void recordedRuns(String name, String path, double earliest, double latest) {
    Outcome outcome = RecordedRun.named(name).outcome();
    assertThat(outcome.path()).isEqualTo(path);
    assertThat(outcome.transition().time()).isBetween(earliest, latest);
  }

  /**
   * Its heading drifts towards z. From t = 46 its roll curve shows winding 1, while the twist
   * spectrum goes on showing 2 or 3.
   */
  @Test
  void theRollCurveIsNotTrustedNearThePole() {
    assertThat(RecordedRun.named("near-the-pole").outcome().path())
        .startsWith("mill(2) > generalized(2)")
        .doesNotContain("(1)");
  }

  /**
   * By the second sample the first two have lost nearly half of their r̄, and the third, with far
   * more neighbours, its winding. The GOP rests for longer. Opposite twists keep their r̄, so only
   * the GOP ends their plateau.
   */
  @ParameterizedTest
  @CsvSource({
    "rough-mill,       0.1, 0.1",
    "scrambled-mill,   0.1, 0.1",
    "unwound-mill,     0.1, 0.1",
    "opposite-mills,   1,   2",
    "opposite-helices, 4,   10",
  })
  void aStartWithoutALastingStatePersistsOnlyWhileItsRollHolds(
      String name, double earliest, double latest) {
    RecordedRun run = RecordedRun.named(name);
    // The unwound mill was recorded for one time unit, in which the default dwell confirms nothing.
    Thresholds usual = Thresholds.DEFAULT;
    Thresholds thresholds =
        run.parameters().duration() > 1
            ? usual
            : new Thresholds(
                0.5,
                null,
                null,
                usual.order(),
                usual.coherence(),
                usual.dominance(),
                usual.angle(),
                usual.band());
    assertThat(Outcome.of(run.parameters(), run.samples(), thresholds).persistence().time())
        .isBetween(earliest, latest);
  }

  @ParameterizedTest
  @CsvSource({
    "MILL,             1,  0,   mill(1)[0 0 1]",
    "MILL,             -1, 0,   mill(1)[0 0 -1]",
    "MILL,             0,  0,   flock",
    "HELIX,            2,  0,   helix(2)[2 0 0]",
    "GENERALIZED,      1,  0.8, generalized(1)[0 0 1]",
    "GENERALIZED,      1,  0,   helix(1)[0 0 1]",
    "OPPOSITE_MILLS,   2,  0,   unclassified",
    "OPPOSITE_HELICES, 2,  0,   unclassified",
    "FLOCK,            1,  0,   flock",
    "DISORDER,         1,  0,   disordered",
  })
  void theFirstStateIsMeasuredFromEveryStart(
      InitialState initial, int winding, double polarAngle, String state) {
    Parameters.Builder run =
        small(initial).set(Parameter.WINDING, winding).set(Parameter.POLAR_ANGLE, polarAngle);
    assertThat(simulate(run.set(Parameter.DURATION, 1.2)).firstState()).hasToString(state);
  }

  /**
   * SiSyPHE gives −0.3082 at these parameters, and its runs scatter by 4.5%: this allows four times
   * that.
   */
  @Test
  void yawRateMatchesTheAuthorsSimulator() {
    Outcome outcome = simulate(small(InitialState.MILL).set(Parameter.DURATION, 2));
    assertThat(outcome.yawRate().measured()).isCloseTo(-0.3082, withinPercentage(18));
  }

  /** c₂ + c₄ by quadrature. The paper finds 2 to 5%, with three times as many neighbours. */
  @Test
  void waveSpeedIsNearTheoryForEitherHandedness() {
    for (int winding : new int[] {1, -1}) {
      Parameters.Builder run = small(InitialState.HELIX).set(Parameter.WINDING, winding);
      assertThat(simulate(run.set(Parameter.DURATION, 2)).waveSpeed().measured())
          .isCloseTo(0.90296, withinPercentage(10));
    }
  }

  private static Parameters.Builder small(InitialState initial) {
    return Parameters.builder()
        .initial(initial)
        .set(Parameter.PARTICLES, 8000)
        .set(Parameter.RADIUS, 0.1)
        .set(Parameter.JUMP_RATE, 10);
  }

  private static Outcome simulate(Parameters.Builder builder) {
    Parameters run = builder.build();
    try (Simulation simulation = Simulation.start(run, 1, Device.choose(EngineKind.SIMD))) {
      return Outcome.of(run, simulation.run(), Thresholds.DEFAULT);
    }
  }
}
