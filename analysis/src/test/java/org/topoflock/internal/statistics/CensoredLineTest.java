package org.topoflock.internal.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Times of 5 + ln N, sampled every 0.1, at three N that are a factor of 4 apart. */
final class CensoredLineTest {
  private static final int FAMILIES = 1000;

  /**
   * The scatter is that of one growing wave, −ln of a complex normal amplitude over a rate of 0.5,
   * which is skewed and not normal. A coverage is known to 0.7 points, so 92.5% is 3.5 errors low.
   */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"4, 99", "4, 9", "16, 99", "16, 8.5"})
  void theIntervalCoversTheTrueSlope(int runs, double end) {
    Random random = new Random(1);
    List<Estimate> slopes =
        IntStream.range(0, FAMILIES)
            .mapToObj(
                i -> fit(runs, end, x -> 5 + x - Math.log(-Math.log(random.nextDouble()))).slope())
            .filter(slope -> !Double.isNaN(slope.width()))
            .toList();
    double coverage = slopes.stream().filter(s -> !s.excludes(1)).count() / (double) slopes.size();
    double mean = slopes.stream().mapToDouble(Estimate::value).average().orElseThrow();
    System.out.printf("%d runs to %s: coverage %.3f, mean slope %.3f%n", runs, end, coverage, mean);
    assertThat(slopes).hasSizeGreaterThan(FAMILIES * 99 / 100);
    assertThat(coverage).isBetween(0.925, 0.99);
    assertThat(mean).isCloseTo(1, within(0.1));
  }

  @Test
  void timesOnALineGiveThatLine() {
    CensoredLine line = fit(2, 99, x -> 5 + x);
    assertThat(line.slope().value()).isCloseTo(1, within(0.04));
    assertThat(line.intercept()).isCloseTo(5, within(0.1));
    assertThat(line.notes()).isEmpty();
  }

  @Test
  void whereThereIsNoAnswerItSaysWhy() {
    assertRefused(CensoredLine.of(new TreeMap<>()), "two or more values of N");
    assertRefused(fit(5, 5.5, x -> 5 + x), "runs that end at two or more");
    assertRefused(fit(1, 7, x -> 5 + x), "no maximum");
    assertThat(fit(1, 7, x -> 5.05 + x * x * x / 10).notes()).anyMatch(n -> n.startsWith("no int"));
  }

  private static void assertRefused(CensoredLine line, String why) {
    assertThat(line.slope().isDefined()).isFalse();
    assertThat(line.notes()).singleElement().asString().contains(why);
  }

  private static CensoredLine fit(int runs, double end, DoubleUnaryOperator time) {
    TreeMap<Double, Counts<Lifetime>> levels = new TreeMap<>();
    for (int i = 0; i < 3 * runs; i++) {
      double x = Math.log(4) * (i % 3);
      double sample = Math.ceil(10 * time.applyAsDouble(x));
      levels
          .computeIfAbsent(x, none -> new Counts<>())
          .add(
              sample / 10 > end
                  ? Lifetime.censoredAt(end)
                  : Lifetime.endedBetween((sample - 1) / 10, sample / 10));
    }
    return CensoredLine.of(levels);
  }
}
