package org.topoflock.internal.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which estimates are given. {@link SurvivalAgainstRTest} checks their values. */
final class LifetimeFitsTest {
  @Test
  void threeRunsCarryNoFit() {
    LifetimeFits fits = LifetimeFits.of(sampled(DoubleStream.of(5.15, 5.25, 5.26), 0.1, 99));
    assertThat(List.of(fits.exponentialMean(), fits.weibullShape(), fits.weibullScale()))
        .containsOnly(Estimate.UNDEFINED);
    assertThat(fits.notes()).containsExactly("no fits: they need 10 events");
  }

  @Test
  void norDoManyThatEndedWithinASampleOfEachOther() {
    LifetimeFits fits = LifetimeFits.of(sampled(new Random(1).doubles(50, 5.1, 5.3), 0.1, 99));
    assertThat(fits.weibullShape()).isEqualTo(Estimate.UNDEFINED);
    assertThat(fits.notes()).singleElement().asString().contains("lower sample-every");
  }

  /**
   * Samples a third of the scale apart would bias a fit to their right ends by several times its
   * error. A true 95% has a standard error of 1% over 500 trials, and Wald's intervals lose about
   * one more.
   */
  @ParameterizedTest
  @CsvSource({"1, 15", "1, 1000", "4, 12", "4, 1000"})
  void intervalsCoverTheTruthAtCoarseSampling(double shape, double end) {
    Random random = new Random(1);
    int[] covered = new int[2];
    for (int trial = 0; trial < 500; trial++) {
      WeibullLikelihood.Maximum fit =
          new WeibullLikelihood(
                  sampled(
                      random.doubles(100).map(u -> 10 * Math.pow(-Math.log(u), 1 / shape)), 3, end))
              .maximize(/* freeShape= */ true)
              .orElseThrow();
      covered[0] += fit.shape().excludes(shape) ? 0 : 1;
      covered[1] += fit.scale().excludes(10) ? 0 : 1;
    }
    assertThat(IntStream.of(covered)).allSatisfy(count -> assertThat(count).isBetween(455, 490));
  }

  @Test
  void aCensoredExponentialLawKeepsItsMean() {
    DoubleStream quantiles =
        IntStream.range(0, 200).mapToDouble(i -> -10 * Math.log((i + 0.5) / 200));
    assertThat(LifetimeFits.of(sampled(quantiles, 1, 8)).exponentialMean().value())
        .isCloseTo(10, withinPercentage(1));
  }

  private static Counts<Lifetime> sampled(DoubleStream times, double every, double end) {
    return Counts.of(
        times
            .mapToObj(
                time ->
                    time > end
                        ? Lifetime.censoredAt(end)
                        : Lifetime.endedBetween(
                            every * Math.floor(time / every),
                            every * (Math.floor(time / every) + 1)))
            .toList());
  }
}
