package org.topoflock.internal.outcome;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.ensemble.AnalysisSettings;
import org.topoflock.internal.ensemble.Curves;
import org.topoflock.internal.ensemble.Ensemble;
import org.topoflock.internal.ensemble.PointSummary;
import org.topoflock.internal.ensemble.Tally;
import org.topoflock.internal.ensemble.TimeSummary;
import org.topoflock.internal.ensemble.WatchedRun;
import org.topoflock.internal.statistics.Counts;
import org.topoflock.internal.statistics.Lifetime;
import org.topoflock.internal.statistics.LogRank;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.internal.store.runs.Release;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.model.Parameter;
import org.topoflock.simulation.Arithmetic;
import org.topoflock.simulation.EngineKind;

/** From recorded series to the p-value: how long a run was watched must not change what it says. */
final class DurationTest {
  /** One hundred seeds of a double mill that ends at about t = 1.7, each recorded to t = 8. */
  private static final List<RecordedRun> MILLS = RecordedRun.all("small-mills.csv.gz");

  private static final List<Function<Outcome, Lifetime>> TIMES =
      List.of(Outcome::persistence, Outcome::transition, Outcome::arrival, Outcome::flocking);

  private static final int RESAMPLINGS = 1000;
  private static final int RUNS = 60;

  @Test
  void aCutMayCensorAnEventAndSeldomContradictsIt() {
    List<RecordedRun> varied =
        Stream.of(
                "disorder",
                "double-helix",
                "double-mill",
                "full-size-mill",
                "melting-mill",
                "mill-to-helix",
                "noisy-mill",
                "opposite-helices",
                "opposite-mills",
                "passing-helix",
                "quiet-mill",
                "rough-mill",
                "scrambled-mill",
                "unwound-mill")
            .map(RecordedRun::named)
            .toList();
    for (List<RecordedRun> runs : List.of(varied, MILLS, RecordedRun.all("slab-mills.csv.gz"))) {
      long cuts = runs.stream().mapToLong(run -> run.samples().size() - 1).sum();
      long contradictions = runs.stream().mapToLong(DurationTest::contradictions).sum();
      System.out.printf(
          "%d runs: %d of %d cuts contradict the whole run%n", runs.size(), contradictions, cuts);
      assertThat((double) contradictions / cuts).isLessThanOrEqualTo(0.02);
    }
  }

  /**
   * Its GOP leaves the band for several time units and comes back, which no shorter run can know.
   */
  @Test
  void aRunWhoseCutsDoContradictItIsNamedInTheTables() {
    RecordedRun run = RecordedRun.named("near-the-pole");
    System.out.printf(
        "near the pole: %d of %d cuts%n", contradictions(run), run.samples().size() - 1);
    assertThat((double) contradictions(run) / run.samples().size()).isGreaterThan(0.02);
    assertThat(ensemble(List.of(run), 60).point().cautions())
        .anyMatch(note -> note.contains("times depend on the duration"));
    assertThat(ensemble(MILLS, 8).point().cautions()).isEmpty();
  }

  /**
   * Both groups are drawn from the same runs, so they differ by chance alone. A true 5% has a
   * standard error of 0.7% over 1000 resamplings; the bounds are three of them away, and one more
   * below for ties.
   */
  @ParameterizedTest
  @ValueSource(doubles = {2.6, 2.7, 2.9, 4})
  void aPointDiffersFromItselfAtAnotherDurationOneTimeInTwenty(double duration) {
    List<Outcome> whole = MILLS.stream().map(RecordedRun::outcome).toList();
    List<Outcome> cut =
        MILLS.stream().map(run -> watched(run, duration).outcome(Thresholds.DEFAULT)).toList();
    for (Function<Outcome, Lifetime> time : TIMES.subList(0, 2)) {
      Random random = new Random(1);
      int significant = 0;
      for (int i = 0; i < RESAMPLINGS; i++) {
        significant +=
            LogRank.of(draw(whole, time, random), draw(cut, time, random)).pValue() < 0.05 ? 1 : 0;
      }
      System.out.printf(
          "duration %s against 8: %d of %d are significant%n", duration, significant, RESAMPLINGS);
      assertThat((double) significant / RESAMPLINGS).isBetween(0.022, 0.071);
    }
  }

  @Test
  void shorterRunsGiveTheStartOfTheSameCurves() {
    Ensemble whole = ensemble(MILLS, 8);
    for (double duration : new double[] {2.7, 4.5, 5.5}) {
      Ensemble cut = ensemble(MILLS, duration);
      Function<Ensemble, List<Object>> survival =
          each ->
              Curves.survival(each).stream()
                  .filter(row -> row.step().events() > 0 && row.step().time() < duration - 0.95)
                  .<Object>map(
                      row -> List.of(row.clock(), row.step().time(), row.step().survival()))
                  .toList();
      Function<Ensemble, List<Object>> incidence =
          each ->
              Curves.incidence(each).stream()
                  .filter(row -> row.step().time() < duration - 0.95)
                  .<Object>map(row -> List.of(row.transition(), row.step()))
                  .toList();
      assertThat(survival.apply(cut)).isNotEmpty().isEqualTo(survival.apply(whole));
      assertThat(incidence.apply(cut))
          .isEqualTo(incidence.apply(whole))
          .hasSameSizeAs(Curves.incidence(cut));
    }
    assertThat(Curves.incidence(ensemble(MILLS, 5.5))).isNotEmpty();
  }

  @Test
  void theFitsOfShorterRunsDoNotMislead() {
    TimeSummary whole = PointSummary.of(ensemble(MILLS, 8), AnalysisSettings.DEFAULT).persistence();
    TimeSummary cut = PointSummary.of(ensemble(MILLS, 2.7), AnalysisSettings.DEFAULT).persistence();
    assertThat(cut.restricted().horizon()).isEqualTo(1.7);
    assertThat(whole.restricted().horizon()).isEqualTo(7);
    assertThat(cut.fits().exponentialMean().isDefined()).isFalse();
    assertThat(cut.fits().notes()).anyMatch(note -> note.startsWith("no exponential mean"));
    // The two scales lie within one sample of each other.
    assertThat(cut.fits().weibullScale().value())
        .isCloseTo(whole.fits().weibullScale().value(), within(0.1));
  }

  private static long contradictions(RecordedRun run) {
    Outcome whole = run.outcome();
    return IntStream.range(1, run.samples().size())
        .mapToObj(
            count ->
                Outcome.of(run.parameters(), run.samples().subList(0, count), Thresholds.DEFAULT))
        .filter(
            cut -> TIMES.stream().anyMatch(time -> contradicts(time.apply(cut), time.apply(whole))))
        .count();
  }

  private static boolean contradicts(Lifetime cut, Lifetime whole) {
    return cut.censored() ? !whole.censored() && whole.time() <= cut.time() : !cut.equals(whole);
  }

  private static Counts<Lifetime> draw(
      List<Outcome> outcomes, Function<Outcome, Lifetime> time, Random random) {
    return Counts.of(
        random.ints(RUNS, 0, outcomes.size()).mapToObj(outcomes::get).map(time).toList());
  }

  private static WatchedRun watched(RecordedRun run, double duration) {
    StoredRun stored =
        new StoredRun(
            new Run(run.parameters(), 1),
            new Provenance(EngineKind.SIMD, Arithmetic.PORTABLE, "recorded", Release.VERSION, 1),
            run.samples());
    return WatchedRun.upTo(
        stored, run.parameters().toBuilder().set(Parameter.DURATION, duration).build());
  }

  private static Ensemble ensemble(List<RecordedRun> runs, double duration) {
    Tally tally = new Tally();
    runs.forEach(run -> tally.add(watched(run, duration), AnalysisSettings.DEFAULT));
    return Ensemble.of(runs.get(0).parameters(), tally, null);
  }
}
