package org.topoflock.internal.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.ensemble.Convergence.Member;
import org.topoflock.internal.outcome.Rate;
import org.topoflock.internal.outcome.Story;
import org.topoflock.internal.point.Point;
import org.topoflock.model.Parameter;

/** Where no regression can be made, the row says why. */
final class ConvergenceTest {
  @Test
  void oneN() {
    assertThat(fit(member(1e5, 0.1, 0.11, 0.12)))
        .allSatisfy(row -> assertRefused(row, "two or more values of N"));
  }

  @Test
  void anExcessWithinNoiseStillHasItsOffsetFit() {
    Convergence bias = fit(member(1e5, 0.1, 0.11, 0.12), member(1e6, -0.01, 0.02, 0.005)).get(0);
    assertRefused(bias, "within noise at N = 1000000");
    assertThat(bias.offset().b().isDefined()).isTrue();
  }

  @Test
  void theLawStopsAtTheFirstNInTheNoise() {
    Convergence bias =
        fit(
                member(1e4, 0.99, 1.01),
                member(1e5, 0.099, 0.101),
                member(1e6, -0.01, 0.02),
                member(1e7, 0.02, 0.021))
            .get(0);
    assertThat(bias.law().exponent().value()).isCloseTo(1, within(1e-9));
    assertThat(bias.used()).isEqualTo(4);
    assertThat(bias.notes()).singleElement().asString().startsWith("fitted on smaller N only");
  }

  @Test
  void singleRunsGiveAnExponentButNoIntervalOrSpread() {
    List<Convergence> rows = fit(member(1e5, 0.1), member(4e5, 0.025));
    assertThat(rows.get(0).law().exponent().value()).isCloseTo(1, within(1e-9));
    assertThat(rows.get(0).notes()).singleElement().asString().startsWith("no interval");
    assertRefused(rows.get(1), "three runs");
  }

  private static void assertRefused(Convergence row, String reason) {
    assertThat(row.law().exponent().isDefined()).isFalse();
    assertThat(row.notes()).singleElement().asString().startsWith("no regression").contains(reason);
  }

  private static List<Convergence> fit(Member... members) {
    return Convergence.of(List.of(members), AnalysisSettings.DEFAULT);
  }

  private static Member member(double particles, double... excesses) {
    Point point =
        new Point(
            Story.RUN.toBuilder().set(Parameter.PARTICLES, particles).build(),
            excesses.length,
            0,
            0,
            List.of());
    Measurements rates = new Measurements();
    DoubleStream.of(excesses).forEach(excess -> rates.add(new Rate(-0.3 - excess, -0.3, "")));
    return new Member(point, "mill", rates);
  }
}
