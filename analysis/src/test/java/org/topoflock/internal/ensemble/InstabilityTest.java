package org.topoflock.internal.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.topoflock.internal.outcome.Story.ORDER;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.BesselJ;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.outcome.RecordedRun;
import org.topoflock.internal.outcome.Story;
import org.topoflock.internal.outcome.Wave;
import org.topoflock.internal.stability.Disturbance;
import org.topoflock.internal.stability.Stability;
import org.topoflock.internal.statistics.Estimate;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Arithmetic;

final class InstabilityTest {
  private static final Disturbance ALONG_X = new Disturbance(1, 0, 0);
  private static final Wave SIDE = new Wave(-1, 0, 1);

  @Test
  void aRollThatGrowsUntilItSaturatesGivesItsRate() {
    Instability row = measure(Story.RUN, List.of(rolled(SIDE, t -> 0.02 * Math.exp(0.5 * t))));
    assertThat(row.wave()).isEqualTo(ALONG_X);
    assertThat(row.measured().value()).isCloseTo(0.5, within(0.003));
    assertThat(row.notes()).containsExactly("no interval: it needs two or more runs");
  }

  @Test
  void theWaveThatLeadsInMostRunsIsMeasured() {
    DoubleUnaryOperator roll = t -> 0.02 * Math.exp(0.5 * t);
    Wave other = new Wave(0, -1, 2);
    Instability row =
        measure(Story.RUN, List.of(rolled(other, roll), rolled(SIDE, roll), rolled(other, roll)));
    assertThat(row.wave()).isEqualTo(new Disturbance(0, 1, -1));
    assertThat(row.used()).isEqualTo(2);
    assertThat(row.notes()).containsExactly("1 run not measured: other side modes were stronger");
  }

  /**
   * Noise drives a complex amplitude that grows at 0.5, and leaves it some 2.5 e-folds to
   * saturation at the start of the measurement. A coverage over 300 points is known to 1.3 points.
   */
  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {4, 16})
  void theIntervalCoversTheRateOfANoisyWave(int runs) {
    Random random = new Random(1);
    List<Estimate> rates = new ArrayList<>();
    for (int point = 0; point < 300; point++) {
      rates.add(
          measure(Story.RUN, Stream.generate(() -> noisy(random)).limit(runs).toList()).measured());
    }
    double coverage = rates.stream().filter(rate -> !rate.excludes(0.5)).count() / 300.0;
    double mean = rates.stream().mapToDouble(Estimate::value).average().orElseThrow();
    System.out.printf("%d runs: coverage %.3f, mean rate %.3f%n", runs, coverage, mean);
    assertThat(coverage).isGreaterThan(0.905);
    assertThat(mean).isCloseTo(0.5, withinPercentage(5));
  }

  @Test
  void whereThereIsNoAnswerItSaysWhy() {
    assertRefused(Story.RUN, new Story().through(9, Story.flock()), "began in no twist");
    assertRefused(Story.RUN, new Story().through(2, Story.mill(1)), "raise duration");
    assertRefused(Story.RUN, rolled(SIDE, t -> 0.4 * Math.exp(0.5 * t)), "raise particles");
    Instability quiet = assertRefused(Story.RUN, rolled(SIDE, t -> 0.05), "no side mode grew");
    assertThat(quiet.wave()).isEqualTo(ALONG_X);
    assertThat(quiet.predicted()).isPositive();
    Parameters column =
        Story.RUN.toBuilder().set(Parameter.BOX_X, 0.2).set(Parameter.BOX_Y, 0.2).build();
    assertThat(assertRefused(column, rolled(SIDE, t -> 0.05), "no wave that fits").wave()).isNull();
    assertRefused(column, rolled(SIDE, t -> 0.05 * Math.sqrt(t)), "no side mode grew");
    assertThat(
            measure(column, List.of(rolled(SIDE, t -> 0.02 * Math.exp(0.5 * t))))
                .measured()
                .value())
        .as("growth that the theory denies")
        .isCloseTo(0.5, within(0.003));
  }

  @Test
  void aStartThatIsNoExactSolutionIsHeldAgainstTheNearestOne() {
    List<List<Sample>> runs = List.of(rolled(SIDE, t -> 0.02 * Math.exp(0.5 * t)));
    Instability field = measure(Story.RUN.toBuilder().field("roll = 2*pi*z").build(), runs);
    assertThat(field.predicted()).isCloseTo(measure(Story.RUN, runs).predicted(), within(1e-6));
    assertThat(field.predictedLocal()).isNaN();
    assertThat(field.notes()).anyMatch(note -> note.contains("exact mill that is nearest"));
  }

  /** Single runs scatter by about a tenth of these lifetimes, and by a fifth of these rates. */
  @ParameterizedTest
  @ValueSource(strings = {"slab-mills.csv.gz", "full-size-mill.csv"})
  void recordedDoubleMillsGrowAndEndAsPredicted(String file) {
    List<RecordedRun> runs = RecordedRun.all(file);
    Parameters point = runs.get(0).parameters();
    Instability row = measure(point, runs.stream().map(RecordedRun::samples).toList());
    double lifetime =
        runs.stream()
            .mapToDouble(run -> run.outcome().persistence().time())
            .average()
            .orElseThrow();
    double expected =
        Stability.ofStart(point).orElseThrow().forecast().lifetime(point.particles(), 0.1, 15);
    System.out.printf("%s: lasts %.2f against %.2f, and %s%n", file, lifetime, expected, row);
    assertThat(lifetime).isCloseTo(expected, withinPercentage(20));
    assertThat(row.measured().value()).isCloseTo(row.predictedLocal(), withinPercentage(40));
  }

  private static Instability assertRefused(Parameters point, List<Sample> run, String why) {
    Instability row = measure(point, List.of(run));
    assertThat(row.measured().isDefined()).isFalse();
    assertThat(row.notes()).anyMatch(note -> note.contains(why));
    return row;
  }

  /** A mill whose roll is modulated with a given amplitude, until that wrecks it. */
  private static List<Sample> rolled(Wave side, DoubleUnaryOperator roll) {
    double end =
        IntStream.range(0, 150)
                .filter(i -> roll.applyAsDouble(i / 10.0) > 1.3)
                .findFirst()
                .orElse(150)
            / 10.0;
    return new Story()
        .until(
            end,
            Story.withSideMode(
                Story.mill(1),
                side,
                t -> ORDER * BesselJ.value(0, roll.applyAsDouble(t)),
                t -> ORDER * BesselJ.value(1, roll.applyAsDouble(t))))
        .through(end + 1.5, Story.turmoil());
  }

  private static List<Sample> noisy(Random random) {
    double[] roll = new double[151];
    double real = 0;
    double imaginary = 0;
    for (int i = 1; i < roll.length; i++) {
      real = real * Math.exp(0.05) + 0.008 * random.nextGaussian();
      imaginary = imaginary * Math.exp(0.05) + 0.008 * random.nextGaussian();
      roll[i] = Math.hypot(real, imaginary);
    }
    return rolled(SIDE, t -> roll[(int) Math.round(10 * t)]);
  }

  /** Each run gets a tally of its own, so that merging is tested too. */
  private static Instability measure(Parameters point, List<List<Sample>> runs) {
    Tally all = new Tally();
    for (int seed = 0; seed < runs.size(); seed++) {
      Tally one = new Tally();
      one.add(
          new WatchedRun(new Run(point, seed), "simd", Arithmetic.PORTABLE, false, runs.get(seed)),
          AnalysisSettings.DEFAULT);
      all.addAll(one);
    }
    return Instability.of(Ensemble.of(point, all, null));
  }
}
