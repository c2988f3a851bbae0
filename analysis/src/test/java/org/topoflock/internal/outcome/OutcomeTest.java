package org.topoflock.internal.outcome;

import static java.lang.Math.PI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.internal.outcome.Story.flock;
import static org.topoflock.internal.outcome.Story.helix;
import static org.topoflock.internal.outcome.Story.mill;
import static org.topoflock.internal.outcome.Story.turmoil;
import static org.topoflock.internal.outcome.Story.withGop;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.statistics.Lifetime;
import org.topoflock.model.Sample;
import org.topoflock.model.TwistMode;

/** Constructed series, whose paths and times are known because they were put there. */
final class OutcomeTest {
  private static final Wave Z = new Wave(0, 0, 1);

  @Test
  void aMillThatFlocks() {
    Outcome outcome =
        read(
            new Story()
                .until(8, mill(2))
                .until(10, withGop(mill(2), t -> 0.4))
                .until(13, withGop(turmoil(), t -> 0.35 + Math.abs(t - 11) / 100))
                .through(20, flock()));
    assertThat(outcome.path()).isEqualTo("mill(2) > flock");
    assertThat(outcome.persistence()).isEqualTo(Story.endedAt(8));
    assertThat(outcome.transition()).isEqualTo(Story.endedAt(10));
    assertThat(outcome.minGopTime()).isEqualTo(11);
    assertThat(outcome.flocking()).isEqualTo(Story.endedAt(13));
    assertThat(outcome.flockGop()).isCloseTo(0.853, within(1e-9));
  }

  @Test
  void thePapersOtherStories() {
    assertThat(after(mill(1), helix(new Wave(0, 1, 0), PI / 2, PI / 2)))
        .isEqualTo("mill(1) > helix(1)");
    assertThat(after(mill(2), mill(1))).isEqualTo("mill(2) > mill(1)");
    assertThat(after(mill(2), helix(Z, 0, 1))).isEqualTo("mill(2) > generalized(1)");
    assertThat(read(new Story().until(5, mill(1)).until(9, helix(1)).through(15, flock())).path())
        .isEqualTo("mill(1) > helix(1) > flock");
  }

  @Test
  void mirrorImagesAxesAndDiagonalsShareTheirLabels() {
    assertThat(only(mill(-2)).path()).isEqualTo("mill(2)");
    assertThat(only(helix(new Wave(0, 0, -1), 0, 0)).path()).isEqualTo("helix(1)");
    assertThat(only(helix(new Wave(1, -1, 0), -PI / 4, PI / 2)).path()).isEqualTo("helix(1)");
    assertThat(only(helix(new Wave(2, 2, 2), PI / 4, Math.acos(1 / Math.sqrt(3)))).pathWithWaves())
        .isEqualTo("helix(2)[2 2 2]");
    assertThat(after(mill(1), mill(-1)))
        .as("a reversal is a change")
        .isEqualTo("mill(1) > mill(1)");
  }

  @Test
  void aHelixThatOutlastsTheRunIsCensored() {
    Outcome outcome = only(helix(2));
    assertThat(outcome.path()).isEqualTo("helix(2)");
    assertThat(List.of(outcome.persistence(), outcome.transition(), outcome.flocking()))
        .containsOnly(Lifetime.censoredAt(9));
  }

  @Test
  void oppositeTwistsHaveNoStateButAMeasuredPersistence() {
    DoubleFunction<Sample> opposite = Story.mixture(new Wave(0, 0, 2), new Wave(0, 0, -2), 0);
    Outcome outcome =
        read(new Story().until(9, withGop(opposite, t -> t < 2 ? 0.45 : 0.3)).through(15, flock()));
    assertThat(outcome.path()).isEqualTo("unclassified > flock");
    assertThat(outcome.persistence()).isEqualTo(Story.endedAt(2));
    assertThat(outcome.yawRate().measured()).isNaN();
  }

  @Test
  void whatFitsNoStateIsSaidSo() {
    assertThat(only(turmoil()).path()).isEqualTo("unclassified");
    assertThat(after(mill(1), turmoil())).isEqualTo("mill(1) > unclassified");
  }

  @Test
  void flickerAndBriefStatesDoNotCount() {
    Outcome outcome =
        read(
            new Story()
                .until(4, mill(2))
                .until(4.3, mill(1))
                .until(7, mill(2))
                .until(10, t -> (Math.round(t * 10) % 6 < 3 ? mill(1) : mill(2)).apply(t))
                .until(10.9, helix(1))
                .through(15, flock()));
    assertThat(outcome.path()).isEqualTo("mill(2) > flock");
    assertThat(outcome.transition()).isEqualTo(Story.endedAt(7.2));
  }

  @Test
  void aReturnUndoesNoEventAndIsNoEntry() {
    Outcome outcome = read(new Story().until(3, mill(1)).until(6, turmoil()).through(12, mill(1)));
    assertThat(outcome.path()).isEqualTo("mill(1)");
    assertThat(List.of(outcome.persistence(), outcome.transition())).containsOnly(Story.endedAt(3));
    assertThat(outcome.arrival()).isEqualTo(Lifetime.censoredAt(11));
  }

  @Test
  void theGopLeavesItsPlateauIfItIsOutsideForMostOfADwellTime() {
    assertThat(only(withGop(mill(1), t -> t > 2.95 && t < 3.45 ? 0.4 : 0.45)).persistence())
        .isEqualTo(Lifetime.censoredAt(9));
    assertThat(only(withGop(mill(1), t -> t > 2.95 && t < 3.55 ? 0.4 : 0.45)).persistence())
        .isEqualTo(Story.endedAt(3));
  }

  @Test
  void aSparseSampleBeyondTheFirstDwellTimeIsNoPartOfThePlateau() {
    List<Sample> dense = new Story().through(15, withGop(mill(1), t -> t < 5 ? 0.45 : 0.42));
    Outcome outcome = read(IntStream.rangeClosed(0, 5).mapToObj(i -> dense.get(30 * i)).toList());
    assertThat(outcome.plateauGop()).isEqualTo(0.45);
    assertThat(outcome.persistence()).isEqualTo(Lifetime.endedBetween(3, 6));
  }

  @Test
  void theFlockingTimeIsThatOfTheFirstFlock() {
    Outcome outcome = read(new Story().until(3, mill(1)).until(5, flock()).through(9, helix(1)));
    assertThat(outcome.flocking()).isEqualTo(Story.endedAt(3));
  }

  @Test
  void aFlockHasALevelOnceItStopsOrdering() {
    DoubleFunction<Sample> ordering = withGop(flock(), t -> Math.min(0.8, 0.72 + t / 100));
    assertThat(read(new Story().until(3, mill(1)).through(9, ordering)).flockGop()).isNaN();
    assertThat(read(new Story().until(3, mill(1)).through(12, ordering)).flockGop())
        .isCloseTo(0.8, within(1e-9));
  }

  /** The figures are those of a slab's double mill, which stalled at 0.56 on its way to 0.8. */
  @Test
  void aFlockThatItsWavesHaveStalledHasNoLevelYet() {
    List<TwistMode> modes =
        List.of(
            new TwistMode(0, 0, 0, 0.6, 0),
            new TwistMode(1, 0, 0, 0.28, 0),
            new TwistMode(0, 0, 1, 0.24, 0),
            new TwistMode(-1, 0, 0, 0.2, 0));
    DoubleFunction<Sample> stalled =
        t -> {
          Sample s = flock().apply(t);
          return new Sample(
              t, 0.56, s.yaw(), s.pitch(), 0.66, Story.NOISE, Story.NOISE, Story.NOISE, modes);
        };
    Outcome early = read(new Story().until(3, mill(1)).through(8, stalled));
    assertThat(early.path()).isEqualTo("mill(1) > flock");
    assertThat(early.flockGop()).isNaN();
    assertThat(
            read(new Story().until(3, mill(1)).until(8, stalled).through(12, flock())).flockGop())
        .isCloseTo(0.853, within(1e-9));
  }

  /** The yaw is −0.3 t − 0.01 t², whose slope over a window is that at its middle, t = 1.25. */
  @Test
  void aRateIsFittedInAWindowThatTheRunMustHold() {
    DoubleFunction<Sample> ageing = t -> mill(1, -0.3 - t / 100).apply(t);
    assertThat(only(ageing).yawRate().measured()).isCloseTo(-0.325, within(1e-9));
    assertThat(read(new Story().through(1.9, ageing)).yawRate().refusal())
        .contains("inside the window");
  }

  @Test
  void aLastSampleBetweenTwoRegularOnesConfirmsNothing() {
    Thresholds tightened = Thresholds.DEFAULT.tightened(1.25, Story.RUN);
    List<Sample> samples = new ArrayList<>(new Story().until(3, mill(1)).through(4.2, flock()));
    samples.add(flock().apply(4.26));
    assertThat(Outcome.of(Story.RUN, samples, tightened).arrival())
        .isEqualTo(Lifetime.censoredAt(2.9));
  }

  @Test
  void aChangeInTheLastMomentsIsNotYetAnEvent() {
    Outcome outcome = read(new Story().until(9.5, mill(1)).through(10, flock()));
    assertThat(outcome.path()).isEqualTo("mill(1)");
    assertThat(outcome.persistence()).isEqualTo(Lifetime.censoredAt(9));
  }

  @Test
  void thePlateauIsTheRunsOwnAndCrossingItAgainIsNoReturn() {
    DoubleFunction<Double> gop =
        t -> t < 0.5 ? 0.45 : t < 4 || (t > 6 && t < 6.5) ? 0.37 : t <= 6 ? 0.33 : 0.42;
    Outcome outcome = read(new Story().until(9, withGop(mill(2), gop)).through(15, flock()));
    assertThat(outcome.plateauGop()).isEqualTo(0.37);
    assertThat(outcome.persistence()).isEqualTo(Story.endedAt(4));
  }

  @Test
  void aStartTooBriefToCountStillEndsThePersistence() {
    Outcome outcome = read(new Story().until(0.4, mill(2)).until(3, turmoil()).through(9, flock()));
    assertThat(outcome.path()).isEqualTo("unclassified > flock");
    assertThat(outcome.persistence()).isEqualTo(Story.endedAt(0.4));
  }

  @Test
  void aMillThatMeltsAtOnceDoesNotPersistAsDisorder() {
    Outcome outcome = read(new Story().until(0.2, mill(1)).through(9, Story.disorder()));
    assertThat(outcome.path()).isEqualTo("unclassified > disordered");
    assertThat(outcome.persistence()).isEqualTo(Story.endedAt(0.2));
  }

  @Test
  void disorderIsLowOrderEverywhereAndNotLayersThatCancel() {
    assertThat(after(Story.disorder(), flock())).isEqualTo("disordered > flock");
    assertThat(
            only(Story.withRollZ(Story.disorder(), 0.01, Story.curve(0.1, 0.9, OptionalInt.of(0))))
                .path())
        .isEqualTo("unclassified");
  }

  @Test
  void anUnevenTwistKeepsItsWindingWhateverItsModes() {
    assertThat(only(Story.withRollZ(mill(1), 0.9, Story.curve(0.2, 0.9, OptionalInt.of(2)))).path())
        .isEqualTo("mill(2)");
    assertThat(only(Story.withRollZ(mill(1), 0.9, Story.curve(0.2, 0.9, OptionalInt.of(0)))).path())
        .isEqualTo("unclassified");
    assertThat(
            only(Story.withRollZ(flock(), 0.9, Story.curve(0.89, 0.9, OptionalInt.of(1)))).path())
        .as("one stray slice can wind a flock's curve")
        .isEqualTo("flock");
  }

  @Test
  void aMillThatHoversAtTheAngleKeepsOneName() {
    DoubleFunction<Sample> hovering =
        t -> helix(Z, 0, Math.toRadians(t % 6 < 3 ? 77 : 73)).apply(t);
    assertThat(only(hovering).path()).isEqualTo("mill(1)");
  }

  @Test
  void aSingleSampleIsJustMeasured() {
    Outcome outcome = read(new Story().through(0, mill(3)));
    assertThat(outcome.path()).isEqualTo("mill(3)");
    assertThat(outcome.persistence()).isEqualTo(Lifetime.censoredAt(0));
    assertThat(outcome.yawRate().refusal()).contains("under 3 samples");
  }

  @Test
  void ratesAreUnwrappedAndStopWithThePlateau() {
    Outcome mill = read(new Story().until(25, mill(1, -0.6)).through(30, flock()));
    assertThat(mill.yawRate().measured()).isCloseTo(-0.6, within(1e-9));
    assertThat(mill.yawRate().predicted()).isCloseTo(-0.3048528, within(1e-7));
    assertThat(mill.waveSpeed().measured()).isNaN();
    for (int turns : new int[] {1, -2}) {
      assertThat(only(helix(turns)).waveSpeed().measured()).isCloseTo(0.9, within(1e-9));
      assertThat(only(helix(turns)).waveSpeed().predicted()).isCloseTo(0.9029623, within(1e-7));
    }
    assertThat(only(helix(Z, 0, 2 * PI / 3)).waveSpeed().measured()).isCloseTo(0.45, within(1e-9));
  }

  @Test
  void anAliasedWaveIsRefusedThoughItsStepsLookSmall() {
    List<Sample> dense = new Story().through(20, helix(1));
    List<Sample> sparse = IntStream.rangeClosed(0, 20).mapToObj(i -> dense.get(10 * i)).toList();
    assertThat(read(sparse).waveSpeed().measured()).isNaN();
    assertThat(read(sparse).waveSpeed().refusal()).contains("too sparse");
  }

  private static String after(DoubleFunction<Sample> first, DoubleFunction<Sample> second) {
    return read(new Story().until(5, first).until(7, turmoil()).through(12, second)).path();
  }

  private static Outcome only(DoubleFunction<Sample> scene) {
    return read(new Story().through(10, scene));
  }

  private static Outcome read(List<Sample> samples) {
    return Outcome.of(Story.RUN, samples, Thresholds.DEFAULT);
  }
}
