package org.topoflock.internal.initial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.testing.Fixtures.distance;
import static org.topoflock.testing.Fixtures.parameters;

import java.util.stream.LongStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.internal.indicators.Measurement;
import org.topoflock.model.Axis;
import org.topoflock.model.Parameters;
import org.topoflock.model.Quaternion;
import org.topoflock.model.Sample;
import org.topoflock.model.TwistMode;

/** At κ = 10, where quadrature gives c₁ = 0.8970125, GOP₁ = 0.4511578 and GOP₂ = 0.8534735. */
class InitialStateTest {
  /** A mean of 1e5 terms that each scatter by under 0.35: over four standard errors. */
  private static final double SAMPLING = 0.005;

  @ParameterizedTest
  @CsvSource({
    "initial=mill, 0.4511578, Z, 1, 0, 1, 1.5708",
    "initial=mill winding=2 box-z=2, 0.4511578, Z, 2, 0, 2, 1.5708",
    "initial=mill winding=-7, 0.4511578, Z, -7, 0, -7, 1.5708",
    "initial=helix winding=2 box-x=2, 0.4511578, X, 2, 2, 0, 1.5708",
    "initial=generalized polar-angle=1, 0.4511578, Z, 1, 0, 1, 1",
    "initial=flock, 0.8534735, Z, 0, 0, 0, 1.5708"
  })
  void anExactSolution(
      String settings, double gop, Axis axis, int winding, int kx, int kz, double pitch) {
    Sample sample = draw(settings);
    assertThat(sample.gop()).isCloseTo(gop, within(SAMPLING));
    assertThat(sample.pitch()).isCloseTo(pitch, within(SAMPLING));
    assertThat(sample.polarization()).isCloseTo(0.8970125, within(SAMPLING));
    assertThat(sample.roll(axis).winding()).hasValue(winding);
    TwistMode mode = sample.modes().get(0);
    assertThat(new int[] {mode.kx(), mode.ky(), mode.kz()}).containsExactly(kx, 0, kz);
    assertThat(mode.amplitude()).isCloseTo(0.8970125, within(SAMPLING));
  }

  /** Each half is half of a wave, so the modes ±2 have half the amplitude each. */
  @ParameterizedTest
  @CsvSource({"initial=opposite-mills box-z=2, Z", "initial=opposite-helices box-x=2, X"})
  void oppositeTwistsHaveNoWinding(String settings, Axis axis) {
    Sample sample = draw(settings + " winding=2");
    assertThat(sample.gop()).isCloseTo(0.4511578, within(SAMPLING));
    assertThat(sample.roll(axis).winding()).hasValue(0);
    assertThat(sample.modes().subList(0, 2))
        .allSatisfy(
            mode -> assertThat(mode.amplitude()).isCloseTo(0.8970125 / 2, within(2 * SAMPLING)))
        .extracting(mode -> axis == Axis.X ? mode.kx() : mode.kz())
        .containsExactlyInAnyOrder(2, -2);
  }

  @Test
  void disorderHasNoOrder() {
    Sample sample = draw("initial=disorder");
    assertThat(sample.gop()).isCloseTo(0.25, within(1e-4));
    assertThat(sample.polarization()).isLessThan(0.015);
    assertThat(sample.rollZ().winding()).isEmpty();
  }

  /**
   * Var B(s) = s (L − s) / L. From 2000 bridges it is known to 3.2%; the bound is four times that.
   */
  @Test
  void theBridgeIsStandard() {
    var bridges = LongStream.range(0, 2000).mapToObj(key -> new BrownianBridge(key, 2, 1)).toList();
    for (double place : new double[] {0.125, 1, 1.5}) {
      double variance =
          StatUtils.variance(bridges.stream().mapToDouble(b -> b.at(place)).toArray());
      assertThat(variance / (place * (2 - place) / 2)).isCloseTo(1, within(0.127));
    }
    assertThat(bridges.get(0).at(0)).isZero();
    assertThat(bridges.get(0).at(2)).isCloseTo(0, within(1e-12));
  }

  @Test
  void sigmaIsTheVarianceOfThePerturbation() {
    Parameters run = parameters("particles=2 winding=2 box-z=2 sigma=9").build();
    double roll = 2 * Math.PI * 0.3 + 3 * new BrownianBridge(4, 2, run.radius()).at(0.3);
    assertThat(distance(new MeanField(run, 4).at(0.3), Quaternion.about(Axis.X, roll)))
        .isLessThan(1e-12);
  }

  private static Sample draw(String settings) {
    Parameters run = parameters("particles=1e5 " + settings).build();
    return Measurement.of(run, InitialPopulation.drawn(run, 1), null).sample();
  }
}
