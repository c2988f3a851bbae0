package org.topoflock.internal.outcome;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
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
import org.topoflock.internal.statistics.Estimate;
import org.topoflock.internal.statistics.Lifetime;
import org.topoflock.internal.statistics.LogRank;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.internal.store.runs.Release;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Arithmetic;
import org.topoflock.simulation.EngineKind;

/** From recorded series to the p-value: how long a run was watched must not change what it says. */
final class DurationTest {
  /** One hundred seeds of a double mill that ends at about t = 1.7, each recorded to t = 8. */
  private static final List<RecordedRun> MILLS = RecordedRun.all("small-mills.csv.gz");

  private static final List<Function<Outcome, Lifetime>> TIMES =
      List.of(Outcome::persistence, Outcome::transition, Outcome::arrival, Outcome::flocking);

  private static final List<ToDoubleFunction<Outcome>> FIGURES =
      List.of(
          Outcome::plateauGop,
          Outcome::minGop,
          Outcome::minGopTime,
          Outcome::flockGop,
          outcome -> outcome.yawRate().measured(),
          outcome -> outcome.waveSpeed().measured());

  private static final int RESAMPLINGS = 1000;
  private static final int RUNS = 60;

  /** The GOP of the run near the pole leaves its band for several time units, and comes back. */
  @Test
  void noCutContradictsARecordedRun() {
    List<RecordedRun> varied =
        Stream.of(
                "disorder",
                "double-helix",
                "double-mill",
                "full-size-mill",
                "melting-mill",
                "mill-to-helix",
                "near-the-pole",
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
      runs.forEach(run -> checkCuts(run.parameters(), run.samples(), Thresholds.DEFAULT));
      System.out.printf(
          "%d runs: %d cuts%n",
          runs.size(), runs.stream().mapToInt(run -> run.samples().size() - 1).sum());
    }
  }

  /**
   * Scenes last from one sample to several dwell times, and recur, so that every rule is at its
   * edge.
   */
  @Test
  void noCutContradictsARandomStory() {
    List<DoubleFunction<Sample>> scenes =
        List.of(
            Story.mill(1),
            Story.mill(2),
            Story.helix(new Wave(0, 0, 1), 0, Math.toRadians(73)),
            Story.helix(new Wave(0, 0, 1), 0, 1),
            Story.helix(1),
            Story.flock(),
            Story.disorder(),
            Story.turmoil(),
            Story.withRollZ(Story.flock(), 0.9, Story.curve(0.2, 0.9, OptionalInt.of(1))),
            Story.withRollZ(Story.mill(1), 0.9, Story.curve(0.2, 0.9, OptionalInt.of(0))));
    Random random = new Random(1);
    Set<String> paths = new HashSet<>();
    for (int trial = 0; trial < 1000; trial++) {
      int[] cast = random.ints(3, 0, scenes.size()).toArray();
      double pace = 0.1 + 2 * random.nextDouble();
      Story story = new Story();
      for (double end = 0; end < 7; ) {
        end = Math.min(7, end - pace * Math.log(random.nextDouble()));
        double level = 0.45 + 0.02 * random.nextGaussian();
        story.until(
            end,
            Story.withGop(
                scenes.get(cast[random.nextInt(3)]), t -> level + 0.004 * random.nextGaussian()));
      }
      double dwell = 0.05 + 1.5 * random.nextDouble();
      Thresholds thresholds =
          new Thresholds(
              dwell, random.nextDouble(), dwell + random.nextDouble(), 0.3, 0.75, 2, 15, 0.1);
      paths.add(checkCuts(Story.RUN, story.through(7, scenes.get(cast[0])), thresholds).path());
    }
    assertThat(paths).as("the stories vary").hasSizeGreaterThan(100);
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
                      row -> List.of(row.event(), row.step().time(), row.step().survival()))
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
    assertThat(whole.fits().weibullShape().isDefined()).isTrue();
    assertThat(
            List.of(
                cut.fits().exponentialMean(), cut.fits().weibullShape(), cut.fits().weibullScale()))
        .containsOnly(Estimate.UNDEFINED);
  }

  /** Cuts a run at every sample, holds each cut against the whole, and returns that. */
  private static Outcome checkCuts(Parameters run, List<Sample> samples, Thresholds thresholds) {
    Outcome whole = Outcome.of(run, samples, thresholds);
    double dwell = thresholds.dwell(run);
    for (int count = 1; count < samples.size(); count++) {
      Outcome cut = Outcome.of(run, samples.subList(0, count), thresholds);
      double end = samples.get(count - 1).time();
      boolean begun = end > thresholds.relaxation(run) + dwell - 1e-9;
      double settled =
          samples.stream()
              .mapToDouble(Sample::time)
              .filter(t -> begun && t < end - dwell + 1e-9)
              .max()
              .orElse(0);
      for (Function<Outcome, Lifetime> time : TIMES) {
        Lifetime known = time.apply(whole);
        Lifetime expected = known.time() <= settled ? known : Lifetime.censoredAt(settled);
        assertEquals(expected, time.apply(cut), () -> whole.path() + " cut at " + end);
      }
      if (begun) {
        assertEquals(entries(whole, settled), entries(cut, end));
      }
      for (ToDoubleFunction<Outcome> figure : FIGURES) {
        if (!Double.isNaN(figure.applyAsDouble(cut))) {
          assertEquals(
              figure.applyAsDouble(whole),
              figure.applyAsDouble(cut),
              () -> whole + " cut at " + end);
        }
      }
    }
    return whole;
  }

  /** The states that had begun by a time, each with its start. */
  private static List<Episode> entries(Outcome outcome, double time) {
    return outcome.episodes().stream()
        .filter(
            each ->
                each.start() == 0
                    || (each.start() <= time && !each.state().equals(State.UNCLASSIFIED)))
        .map(each -> new Episode(each.state(), each.start(), 0))
        .toList();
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
