package org.topoflock.internal.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Properties;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected values are those of R's survival package, written by src/test/R/survival.R. */
@ParameterizedClass
@ValueSource(
    strings = {
      "leukaemia",
      "ties",
      "heavy_censoring",
      "sharp",
      "uncensored_even",
      "ends_on_the_median",
      "no_events",
      "coarse",
      "memoryless",
      "single_event",
      "single_censored"
    })
final class SurvivalAgainstRTest {
  private static final Properties ANSWERS = new Properties();

  @Parameter String name;

  @BeforeAll
  static void readAnswers() throws IOException {
    try (InputStream in = SurvivalAgainstRTest.class.getResourceAsStream("survival.txt")) {
      ANSWERS.load(in);
    }
  }

  @Test
  void curveAndBand() {
    assertMatches(
        "curve",
        curve().steps().stream()
            .flatMapToDouble(
                s ->
                    DoubleStream.concat(
                        DoubleStream.of(s.time(), s.atRisk()), flat(s.survival()))));
  }

  /** R puts the median of a curve that ends on one half midway to the censoring time. */
  @Test
  void quartilesAndTheirIntervals() {
    double[] found =
        DoubleStream.of(0.25, 0.5, 0.75).flatMap(p -> flat(curve().quantile(p))).toArray();
    if (name.equals("ends_on_the_median")) {
      assertThat(found[3]).isNaN();
      found[3] = answer(name, "quartiles")[3];
    }
    assertMatches("quartiles", DoubleStream.of(found));
  }

  @Test
  void restrictedMean() {
    double[] answer = answer(name, "restricted");
    assertMatches(
        "restricted",
        IntStream.range(0, answer.length / 3)
            .mapToObj(i -> curve().restrictedMean(answer[3 * i]))
            .flatMapToDouble(m -> DoubleStream.of(m.horizon(), m.mean(), m.standardError())));
  }

  /** The likelihood alone, which also answers where {@link LifetimeFits} would give no estimate. */
  @Test
  void intervalCensoredFits() {
    if (answer(name, "weibull").length > 0) {
      WeibullLikelihood likelihood = new WeibullLikelihood(lifetimes(name, kind -> true));
      assertMatches("exponential", flat(likelihood.maximize(false).orElseThrow().scale()));
      WeibullLikelihood.Maximum weibull = likelihood.maximize(true).orElseThrow();
      assertMatches("weibull", DoubleStream.concat(flat(weibull.shape()), flat(weibull.scale())));
    } else {
      assertThat(LifetimeFits.of(lifetimes(name, kind -> true)).weibullShape().isDefined())
          .isFalse();
    }
  }

  /** R's standard error lacks the factor for small samples, which is taken out here. */
  @Test
  void intervalCensoredLine() {
    TreeMap<Double, Counts<Lifetime>> levels = new TreeMap<>();
    for (int i = 0; i < answer(name, "time").length; i++) {
      levels.computeIfAbsent(i % 3.0, x -> new Counts<>()).add(lifetime(name, i));
    }
    CensoredLine line = CensoredLine.of(levels);
    double[] expected = answer(name, "line");
    assertThat(line.slope().isDefined()).isEqualTo(expected.length > 0);
    if (expected.length > 0) {
      assertThat(new double[] {line.intercept(), line.slope().value()})
          .containsExactly(Arrays.copyOf(expected, 2), within(1e-7));
      double events = Arrays.stream(answer(name, "kind")).filter(kind -> kind > 0).count();
      if (events > 2) {
        double t = new TDistribution(null, events - 2).inverseCumulativeProbability(0.975);
        assertThat(line.slope().width() / 2 / t * Math.sqrt((events - 2) / events))
            .isCloseTo(expected[2], within(1e-7));
      }
    }
  }

  @Test
  void cumulativeIncidence() {
    Counts<Lifetime> all = lifetimes(name, kind -> true);
    for (int kind : new int[] {1, 2}) {
      assertMatches(
          "incidence" + kind,
          AalenJohansen.incidence(all, lifetimes(name, each -> each == kind)).stream()
              .flatMapToDouble(
                  s -> DoubleStream.concat(DoubleStream.of(s.time()), flat(s.incidence()))));
    }
  }

  @Test
  void logRankAgainstTheDataWithTies() {
    LogRank test = LogRank.of(lifetimes(name, kind -> true), lifetimes("ties", kind -> true));
    assertMatches(
        "logrank",
        DoubleStream.of(test.observed(), test.expected(), test.chiSquared(), test.pValue()));
  }

  private KaplanMeier curve() {
    return new KaplanMeier(lifetimes(name, kind -> true));
  }

  /** R printed 12 digits, and its own Newton iteration stops at about 9. */
  private void assertMatches(String key, DoubleStream computed) {
    double[] expected = answer(name, key);
    double[] actual = computed.toArray();
    assertThat(actual).as(key).hasSameSizeAs(expected);
    for (int i = 0; i < expected.length; i++) {
      assertThat(actual[i])
          .as("%s[%d]", key, i)
          .isCloseTo(
              expected[i],
              within(Double.isNaN(expected[i]) ? 0 : 1e-7 * Math.abs(expected[i]) + 1e-15));
    }
  }

  private static Counts<Lifetime> lifetimes(String data, DoublePredicate wanted) {
    double[] kinds = answer(data, "kind");
    return Counts.of(
        IntStream.range(0, kinds.length)
            .filter(i -> wanted.test(kinds[i]))
            .mapToObj(i -> lifetime(data, i))
            .toList());
  }

  private static Lifetime lifetime(String data, int run) {
    double time = answer(data, "time")[run];
    return answer(data, "kind")[run] == 0
        ? Lifetime.censoredAt(time)
        : Lifetime.endedBetween(time - answer(data, "grid")[0], time);
  }

  /** Empty where R has no such fit. */
  private static double[] answer(String data, String key) {
    return Arrays.stream(ANSWERS.getProperty(data + "." + key, "").split(" "))
        .filter(word -> !word.isEmpty())
        .mapToDouble(word -> word.equals("NA") ? Double.NaN : Double.parseDouble(word))
        .toArray();
  }

  private static DoubleStream flat(Estimate estimate) {
    return DoubleStream.of(estimate.value(), estimate.low(), estimate.high());
  }
}
