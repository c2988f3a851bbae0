package org.topoflock.internal.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

/** Expected values are from R 4.2: prop.test without correction, t.test, qchisq and p.adjust. */
final class EstimateTest {
  private static final double[] VALUES = {1.2, 0.7, 1.9, 1.4};

  @Test
  void wilsonInterval() {
    assertEstimate(Estimate.frequency(3, 20), 0.15, 0.0523687459, 0.3604188647);
    assertEstimate(Estimate.frequency(0, 20), 0, 0, 0.1611251581);
    assertEstimate(Estimate.frequency(20, 20), 1, 1 - 0.1611251581, 1);
  }

  @Test
  void studentInterval() {
    assertEstimate(Estimate.mean(VALUES), 1.3, 0.5097103, 2.0902897);
  }

  @Test
  void deviationInterval() {
    assertEstimate(Estimate.deviation(VALUES), 0.4966554809, 0.2813501382, 1.8518034402);
  }

  @Test
  void oneValueHasNoIntervalAndNoneHasNoMean() {
    assertThat(Estimate.mean(new double[] {2})).isEqualTo(Estimate.withoutInterval(2));
    assertThat(Estimate.mean(new double[0])).isEqualTo(Estimate.UNDEFINED);
  }

  @Test
  void aRelativeErrorKeepsItsBoundsInOrderForANegativeReference() {
    assertEstimate(new Estimate(-3, -4, -2.5).relativeTo(-2), 0.5, 0.25, 1);
  }

  @Test
  void holmCorrectionSkipsUndefinedTests() {
    List<LogRank> tests =
        List.of(6.0, 1.0, Double.NaN, 5.5).stream().map(chi -> new LogRank(0, 0, chi)).toList();
    double[] adjusted = LogRank.holm(tests);
    assertThat(adjusted[2]).isNaN();
    assertThat(new double[] {adjusted[0], adjusted[1], adjusted[3]})
        .containsExactly(new double[] {0.04291763531, 0.31731050786, 0.04291763531}, within(1e-9));
  }

  @Test
  void aRestrictedMeanStopsWhereTheCurveIsUnknown() {
    KaplanMeier curve =
        new KaplanMeier(Counts.of(List.of(Lifetime.endedBetween(1, 2), Lifetime.censoredAt(6))));
    assertThat(curve.restrictedMean(10).horizon()).isEqualTo(6);
    assertThat(curve.restrictedMean(10).mean()).isEqualTo(4);
  }

  private static void assertEstimate(Estimate actual, double... expected) {
    assertThat(new double[] {actual.value(), actual.low(), actual.high()})
        .containsExactly(expected, within(1e-7));
  }
}
