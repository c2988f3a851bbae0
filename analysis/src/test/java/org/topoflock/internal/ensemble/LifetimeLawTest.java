package org.topoflock.internal.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.outcome.Story;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.statistics.Counts;
import org.topoflock.internal.statistics.Lifetime;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

final class LifetimeLawTest {
  @Test
  void theSlopeIsAgainstTheNaturalLogarithm() {
    LifetimeLaw law = fit(Story.RUN.toBuilder(), 1e6, 1.6e7);
    assertThat(law.line().slope().value()).isCloseTo(2, within(1e-6));
    assertThat(law.events()).isEqualTo(6);
    assertThat(law.notes()).isEmpty();
    assertThat(law.predictedLocal() * Math.log(16))
        .isCloseTo(law.sizes().get(1).expected() - law.sizes().get(0).expected(), within(1e-9));
  }

  @Test
  void whatIsLackingOrDoubtfulIsNoted() {
    assertThat(fit(Story.RUN.toBuilder(), 1e6).notes())
        .containsExactly("no regression: it needs runs at two or more values of N");
    assertThat(fit(Story.RUN.toBuilder(), 1e5, 2e5, 1e6).notes())
        .singleElement()
        .asString()
        .contains("50 neighbours", "up to N = 200000");
    LifetimeLaw rough = fit(Story.RUN.toBuilder().set(Parameter.SIGMA, 1), 1e6, 4e6);
    assertThat(rough.predicted()).isNaN();
    assertThat(rough.notes()).singleElement().asString().contains("no exact solution");
    LifetimeLaw column =
        fit(Story.RUN.toBuilder().set(Parameter.BOX_X, 0.2).set(Parameter.BOX_Y, 0.2), 1e5, 4e5);
    assertThat(column.line().slope().isDefined()).isTrue();
    assertThat(column.predicted()).isNaN();
    assertThat(column.notes()).containsExactly(Instability.NONE_GROWS);
  }

  /** Three runs at each N, which last 2 ln N less 10, give or take 1. */
  private static LifetimeLaw fit(Parameters.Builder family, double... sizes) {
    return LifetimeLaw.of(
        DoubleStream.of(sizes)
            .mapToObj(
                size ->
                    new LifetimeLaw.Member(
                        new Point(
                            family.set(Parameter.PARTICLES, size).build(), 3, 0, 0, List.of()),
                        Counts.of(
                            DoubleStream.of(9, 10, 11)
                                .map(less -> 2 * Math.log(size) - less)
                                .mapToObj(time -> Lifetime.endedBetween(time - 0.1, time))
                                .toList())))
            .toList(),
        AnalysisSettings.DEFAULT);
  }
}
