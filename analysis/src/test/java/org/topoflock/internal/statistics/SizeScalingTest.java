package org.topoflock.internal.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.internal.statistics.SizeScaling.Level;

final class SizeScalingTest {
  private static final double[] SIZES = {5e4, 1e5, 2e5, 4e5};
  private static final int TRIALS = 1000;

  /** The mean yaw rates of an independent simulator in C; the coefficients are from R's lm. */
  @Test
  void regressionsMatchR() {
    double[] rates = {0.5918, 0.4557, 0.3809, 0.3418};
    List<Level> levels =
        IntStream.range(0, 4)
            .mapToObj(i -> new Level(SIZES[i], List.of(rates[i] - 0.3048528)))
            .toList();
    SizeScaling scaling = new SizeScaling(100, 1);
    assertThat(scaling.ofMean(levels).exponent().value()).isCloseTo(0.9859865951, within(1e-9));
    assertThat(Math.log(scaling.ofMean(levels).prefactor())).isCloseTo(9.4396542383, within(1e-8));
    assertThat(scaling.withOffset(levels).a().value()).isCloseTo(14226.78261, within(1e-4));
    assertThat(scaling.withOffset(levels).b().value()).isCloseTo(4.321113043e-3, within(1e-11));
    assertThat(scaling.ofMean(levels).exponent().low()).as("single runs give no interval").isNaN();
  }

  @Test
  void theSeedAloneDecidesTheInterval() {
    List<Level> levels = draw(new Random(1), 5);
    assertThat(new SizeScaling(200, 7).ofMean(levels))
        .isEqualTo(new SizeScaling(200, 7).ofMean(levels))
        .isNotEqualTo(new SizeScaling(200, 8).ofMean(levels));
  }

  /**
   * A true 95% gives 1000 trials a standard error of 0.7%; the bounds are over four of them away.
   */
  @ParameterizedTest
  @ValueSource(ints = {3, 10})
  void intervalsCoverTheTrueLaw(int runs) {
    Random random = new Random(runs);
    int[] covered = new int[3];
    for (int trial = 0; trial < TRIALS; trial++) {
      List<Level> levels = draw(random, runs);
      SizeScaling scaling = new SizeScaling(300, trial);
      covered[0] += covers(scaling.ofMean(levels).exponent(), 1);
      covered[1] += covers(scaling.ofSpread(levels).exponent(), 0.5);
      covered[2] += covers(scaling.withOffset(levels).b(), 0);
    }
    System.out.printf(
        "%d runs at each N: of %d intervals, %d cover the bias exponent, %d the spread's and %d b%n",
        runs, TRIALS, covered[0], covered[1], covered[2]);
    assertThat(IntStream.of(covered)).allSatisfy(count -> assertThat(count).isBetween(920, 985));
  }

  /**
   * The means are all but exact, and bend towards an offset. The interval is that of ordinary least
   * squares, with Student's t for two degrees of freedom, 4.302653.
   */
  @Test
  void aLawThatDoesNotFitHasTheIntervalOfItsResiduals() {
    SimpleRegression line = new SimpleRegression();
    List<Level> levels = new ArrayList<>();
    for (double size : SIZES) {
      double mean = 14_000 / size + 0.1;
      line.addData(-Math.log(size), Math.log(mean));
      levels.add(new Level(size, List.of(mean - 1e-7, mean, mean + 1e-7)));
    }
    assertThat(new SizeScaling(200, 1).ofMean(levels).exponent().width())
        .isCloseTo(2 * 4.302653 * line.getSlopeStdErr(), within(1e-5));
  }

  private static List<Level> draw(Random random, int runs) {
    return DoubleStream.of(SIZES)
        .mapToObj(
            n ->
                new Level(
                    n,
                    Stream.generate(() -> 14_000 / n + random.nextGaussian() / Math.sqrt(n))
                        .limit(runs)
                        .toList()))
        .toList();
  }

  private static int covers(Estimate estimate, double truth) {
    return estimate.low() <= truth && truth <= estimate.high() ? 1 : 0;
  }
}
