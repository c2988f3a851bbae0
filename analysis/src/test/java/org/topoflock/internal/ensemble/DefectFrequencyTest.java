package org.topoflock.internal.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.internal.outcome.Story.flock;
import static org.topoflock.internal.outcome.Story.mill;

import java.util.List;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.observables.Topology;
import org.topoflock.internal.outcome.Story;
import org.topoflock.internal.statistics.Estimate;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.model.Parameter;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Arithmetic;

/** The expected bounds are Wilson's, from his closed form with z = 1.959964. */
final class DefectFrequencyTest {
  private static final double NAN = Double.NaN;
  private static final List<Sample> LASTING = new Story().through(15, mill(2));
  private static final List<Sample> FLOCKED = new Story().until(6, mill(2)).through(15, flock());
  private static final double[] SMOOTH = {0, 0, 0, 0, 0};
  private static final double[] ODD = {0, 0, 0, 0, 1};
  private static final double[] PAIR = {2, 0.2, 0, 0, 0.5};
  private static final double[] EMPTY = {NAN, NAN, NAN, NAN, NAN};

  private final Tally tally = new Tally();
  private int seed;

  @Test
  void eachPathCountsItsOwnRunsAndTheMedianIsOfThoseWithADefect() {
    for (double first : new double[] {3, 4, 5.5}) {
      add(FLOCKED, 15, seen(FLOCKED, time -> time >= first && time < 6 ? PAIR : SMOOTH));
    }
    add(FLOCKED, 15, seen(FLOCKED, time -> SMOOTH));
    add(LASTING, 15, seen(LASTING, time -> SMOOTH));
    assertThat(rows())
        .extracting(DefectFrequency::path, DefectFrequency::runs, DefectFrequency::withDefects)
        .containsExactly(tuple("mill(2) > flock", 4, 3), tuple("mill(2)", 1, 0));
    check(rows().get(0).frequency(), 0.75, 0.3006, 0.9544);
    assertThat(rows().get(0).firstDefect().value()).isEqualTo(4);
    assertThat(rows().get(1).firstDefect().isDefined()).isFalse();
    assertThat(rows()).allMatch(row -> row.notes().isEmpty());
  }

  @Test
  void runsThatLackTheObservableAreLeftOut() {
    add(FLOCKED, 15, seen(FLOCKED, time -> PAIR));
    add(FLOCKED, 15, List.of());
    add(LASTING, 15, List.of());
    assertThat(rows())
        .extracting(DefectFrequency::runs, DefectFrequency::unmeasured)
        .containsExactly(tuple(1, 1), tuple(0, 1));
    check(rows().get(0).frequency(), 1, 0.2065, 1);
    assertThat(rows().get(1).frequency().isDefined()).isFalse();
  }

  @Test
  void aRunThatStoppedInAFlockIsDecided() {
    List<Sample> stopped = FLOCKED.subList(0, 91);
    add(stopped, 15, seen(stopped, time -> SMOOTH));
    check(rows().get(0).frequency(), 0, 0, 0.7935);
  }

  @Test
  void aRunThatWasNotSeenThroughoutRulesNoDefectOut() {
    List<Sample> shorter = LASTING.subList(0, 61);
    add(LASTING, 15, seen(LASTING, time -> time == 7 ? EMPTY : SMOOTH));
    add(LASTING, 15, seen(shorter, time -> SMOOTH));
    add(shorter, 6, seen(shorter, time -> SMOOTH));
    add(LASTING, 15, seen(LASTING, time -> time < 7 ? EMPTY : PAIR));
    assertThat(rows().get(0).undecided()).isEqualTo(3);
    check(rows().get(0).frequency(), NAN, 0.0456, 1);
  }

  @Test
  void aParityThatChangesBetweenSmoothSamplesIsFlagged() {
    add(LASTING, 15, seen(LASTING, time -> time < 7 ? SMOOTH : time == 7 ? PAIR : ODD));
    assertThat(rows().get(0).unseenFlips()).isZero();
    add(LASTING, 15, seen(LASTING, time -> time < 7 ? SMOOTH : ODD));
    add(LASTING, 15, seen(LASTING, time -> time < 7 ? SMOOTH : time == 7 ? EMPTY : ODD));
    assertThat(rows())
        .extracting(
            DefectFrequency::withDefects, DefectFrequency::undecided, DefectFrequency::unseenFlips)
        .containsExactly(tuple(1, 2, 2));
    assertThat(rows().get(0).notes()).anyMatch(note -> note.contains("sample-every"));
  }

  private static List<Observation> seen(List<Sample> samples, DoubleFunction<double[]> values) {
    return List.of(
        new Observation(
            Topology.NAME,
            new Observation.Definition(Topology.COLUMNS, ""),
            samples.stream().map(at -> Observation.row(at, values.apply(at.time()))).toList()));
  }

  /** Each run goes through a tally of its own, as on a cluster. */
  private void add(List<Sample> samples, double duration, List<Observation> observed) {
    Run run = new Run(Story.RUN.toBuilder().set(Parameter.DURATION, duration).build(), ++seed);
    boolean stopped = Story.end(samples) < duration;
    Tally own = new Tally();
    own.add(
        new WatchedRun(run, "simd", Arithmetic.PORTABLE, stopped, samples),
        observed,
        AnalysisSettings.DEFAULT);
    tally.addAll(own);
  }

  private List<DefectFrequency> rows() {
    return PointSummary.of(Ensemble.of(Story.RUN, tally, null), AnalysisSettings.DEFAULT).defects();
  }

  private static void check(Estimate found, double value, double low, double high) {
    assertThat(found.value()).isCloseTo(value, within(1e-12));
    assertThat(new double[] {found.low(), found.high()})
        .containsExactly(new double[] {low, high}, within(1e-4));
  }
}
