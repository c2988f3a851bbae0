package org.topoflock.internal.stability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.topoflock.model.InitialState.FLOCK;
import static org.topoflock.model.InitialState.GENERALIZED;
import static org.topoflock.model.InitialState.HELIX;
import static org.topoflock.model.InitialState.MILL;
import static org.topoflock.testing.Fixtures.parameters;

import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

class StabilityTest {
  private static final Disturbance ALONG_X = new Disturbance(1, 0, 0);

  private static Parameters.Builder point(InitialState initial, String values) {
    return parameters("particles=1e5 " + values).initial(initial);
  }

  private static Stability of(InitialState initial, String values) {
    return Stability.ofStart(point(initial, values).build()).orElseThrow();
  }

  /** The values have four decimals, and are from a spectral solution of the paper's equations. */
  @ParameterizedTest
  @CsvSource({
    "10, 2, 1, 0, 0, 0.6260", "10, 2, 1, 0, 2, 0.6151", "10, 2, 1, 0, 4, 0.4912",
    "10, 2, 1, 1, 0, 0.7239", "10, 2, 2, 0, 0, 0.8255", "10, 2, 0, 0, 1, 0",
    "10, 3, 1, 0, 0, 0.5689", "10, 4, 1, 0, 0, 0.5161", "10, 6, 1, 0, 0, 0.4209",
    "10, Infinity, 1, 0, 1, 0", "2, 2, 1, 0, 0, 0.4512", "5, 2, 1, 0, 0, 0.6939",
    "20, 2, 1, 0, 0, 0.4898"
  })
  void thePapersEquationsGiveTheReferenceRates(
      double kappa, double piOverAngle, int x, int y, int z, double rate) {
    String values = "winding=2 box-z=2 kappa=" + kappa + " polar-angle=" + Math.PI / piOverAngle;
    assertThat(of(GENERALIZED, values).idealRate(new Disturbance(x, y, z)))
        .isCloseTo(rate, within(1e-4));
  }

  @Test
  void aRateFollowsTheUnitsAndIgnoresMirrorImages() {
    Stability mill = of(MILL, "winding=1");
    Stability scaled =
        of(MILL, "winding=-1 box-x=3 box-y=3 box-z=3 radius=0.075 speed=6 jump-rate=80");
    Disturbance k = new Disturbance(1, 1, 1);
    assertThat(scaled.idealRate(k)).isCloseTo(2 * mill.idealRate(k), within(1e-5));
    assertThat(scaled.dampedRate(k)).isCloseTo(2 * mill.dampedRate(k), within(1e-5));
    assertThat(scaled.forecast().lifetime(100_000, 0.1, 15))
        .isCloseTo(mill.forecast().lifetime(100_000, 0.1, 15) / 2, withinPercentage(0.1));
    // The rates are remembered by wave numbers, which takes this symmetry for granted.
    Stability tilted = of(GENERALIZED, "polar-angle=1");
    assertThat(Floquet.exponent(tilted.dampedWave(new Disturbance(1, -1, -1))))
        .isCloseTo(tilted.dampedRate(k), within(1e-5));
  }

  @ParameterizedTest
  @EnumSource(names = {"HELIX", "FLOCK"})
  void aSingleHelixAndAFlockAreNeutralAndDamped(InitialState initial) {
    Stability stability = of(initial, "kappa=10");
    assertThat(stability.disturbances())
        .hasSize((5 * 5 * 5 - 1) / 2)
        .allMatch(k -> stability.idealRate(k) == 0 && stability.dampedRate(k) < 0);
    assertThat(stability.fastest()).isEmpty();
    assertThat(stability.forecast().lifetime(100_000, 0.1, 15)).isInfinite();
  }

  /**
   * At rest the attitude follows the heat flow into SO(3), with D = νR²/10. Along a geodesic of
   * wave number ξ, a bend of wave number k then grows at D k (ξ − k), so two turns unwind and one
   * does not. A step of νΔt = 0.01 lowers D by 0.5%.
   */
  @Test
  void aDoubleHelixAtRestUnwindsAsTheHeatFlowDoes() {
    Stability stability = of(HELIX, "winding=2 box-x=2 speed=0");
    assertThat(stability.growing()).containsExactly(ALONG_X);
    assertThat(stability.dampedRate(ALONG_X))
        .isCloseTo(0.995 * 40 * 0.025 * 0.025 / 10 * Math.PI * Math.PI, withinPercentage(0.01));
  }

  @Test
  void aMillIsStableJustBelowItsCriticalWidth() {
    double width = of(MILL, "box-y=0.05").criticalWidth();
    assertThat(of(MILL, "box-y=0.05 box-x=" + 1.01 * width).growing()).containsExactly(ALONG_X);
    Stability narrow = of(MILL, "box-y=0.05 box-x=" + 0.99 * width);
    assertThat(narrow.growing()).isEmpty();
    assertThat(narrow.forecast().breakup(100_000, 0.1)).isInfinite();
    assertThat(narrow.forecast().lifetime(100_000, 0.1, 15)).isFinite();
  }

  /** The slope swings with the heading, so it is taken over six decades of the variance. */
  @Test
  void theLifetimeGrowsAsLnNOverTwiceTheRate() {
    Stability stability = of(MILL, "kappa=3 box-y=0.05 box-z=0.5 box-x=0.9");
    Forecast forecast = stability.forecast();
    double rate = stability.dampedRate(stability.fastest().orElseThrow());
    assertThat(forecast.breakup(250_000_000, 1e6) - forecast.breakup(250_000_000, 1))
        .isCloseTo(Math.log(1e6) / (2 * rate), withinPercentage(10));
  }

  @Test
  void aWideBoxIsThinnedAndKeepsItsFastestRate() {
    Stability wide = of(MILL, "box-x=100 box-y=100");
    assertThat(wide.isThinned()).isTrue();
    assertThat(of(MILL, "box-z=2").isThinned()).isFalse();
    assertThat(wide.disturbances()).hasSizeLessThan(2000).contains(ALONG_X);
    assertThat(wide.dampedRate(wide.fastest().orElseThrow()))
        .isCloseTo(of(MILL, "box-x=1").dampedRate(ALONG_X), withinPercentage(2));
  }

  @Test
  void whatIsBeyondTheTheorySaysSo() {
    assertThat(of(MILL, "winding=8").objection()).get().asString().contains("too tight");
    Stability slab = of(MILL, "box-y=0.05");
    assertThat(slab.cautions(ALONG_X)).isEmpty();
    assertThat(slab.cautions(new Disturbance(0, 1, 0)))
        .singleElement()
        .asString()
        .contains("rough");
    assertThat(slab.dampedRate(new Disturbance(0, 1, 0))).isNegative();
    Stability cold = of(MILL, "kappa=1e6");
    assertThat(cold.idealRate(new Disturbance(2, 2, 0))).isNaN();
    assertThat(cold.cautions(new Disturbance(2, 2, 0))).hasSize(2);
    assertThat(Twist.objection(point(MILL, "sigma=1").build())).get().asString().contains("sigma");
    assertThat(Stability.ofStart(point(FLOCK, "kappa=0").build())).isEmpty();
    assertThat(of(MILL, "winding=0").twist().name()).isEqualTo("flock");
    assertThat(of(GENERALIZED, "polar-angle=" + Math.PI).twist().name()).isEqualTo("helix");
  }

  @Tag("slow")
  @Test
  void anyPointHasAnAnswerAndNothingGrowsBeyondTheReach() {
    Random random = new Random(1);
    InitialState[] states = {MILL, GENERALIZED, HELIX, FLOCK};
    for (int trial = 0; trial < Integer.getInteger("trials", 24); trial++) {
      Parameters run =
          point(states[trial % states.length], "sample-every=1")
              .set(Parameter.KAPPA, Math.pow(10, random.nextDouble(-1, 3)))
              .set(Parameter.POLAR_ANGLE, random.nextDouble(Math.PI))
              .set(Parameter.WINDING, random.nextInt(-2, 3))
              .set(Parameter.RADIUS, random.nextDouble(0.01, 0.05))
              .set(Parameter.JUMP_RATE, random.nextDouble(15, 100))
              .set(Parameter.BOX_X, Math.pow(10, random.nextDouble(0, 1)))
              .set(Parameter.BOX_Y, Math.pow(10, random.nextDouble(-1, 0.5)))
              .build();
      Stability stability = Stability.ofStart(run).orElseThrow();
      assertThat(stability.forecast().lifetime(run.particles(), 0.1, 15)).as("%s", run).isNotNaN();
      for (int i = 0; i < 12 && !stability.twist().isFlock(); i++) {
        double k = stability.reach() * random.nextDouble(1, 2);
        double angle = random.nextDouble(Math.PI / 2);
        assertThat(stability.dampedRate(k * Math.sin(angle), k * Math.cos(angle)))
            .as("%s at %s, %s", run, k, angle)
            .isNotPositive();
      }
    }
  }
}
