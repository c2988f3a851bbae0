package org.topoflock.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Expected values are from 25-digit quadrature of the paper's formulas, or from their limits. */
class TheoryTest {
  @ParameterizedTest
  @CsvSource({
    "0, 0, 0.25, 0.25",
    "0.1, 0.01708297755, 0.2613413482, 0.2462195506",
    "1, 0.2042170943, 0.3690249167, 0.2103250278",
    "5, 0.7839172432, 0.7226934573, 0.09243551425",
    "10, 0.8970124694, 0.8544435114, 0.04851882955",
    "100, 0.9899746168, 0.9850380728, 0.004987309066",
    "1000, 0.9989997496, 0.9985003756, 0.0004998748122",
    "1e6, 0.999999, 0.9999985, 0.0000005"
  })
  void coefficients(double kappa, double c1, double c2, double c4) {
    Theory theory = Theory.of(kappa, 2);
    assertThat(new double[] {theory.c1() / 2, theory.c2() / 2, theory.c4() / 2})
        .containsExactly(new double[] {c1, c2, c4}, within(1e-10));
  }

  @Test
  void predictions() {
    Theory theory = Theory.of(10, 1);
    assertThat(theory.yawRate(2 * Math.PI)).isCloseTo(-0.3048528, within(1e-7));
    assertThat(theory.twistedGop()).isCloseTo(0.4511578, within(1e-7));
    assertThat(theory.flockGop()).isCloseTo(0.8534735, within(1e-7));
    assertThat(theory.waveSpeed()).isCloseTo(0.8544435114 + 0.04851882955, within(1e-9));
    assertThat(theory.c3()).isEqualTo(0.1);
  }

  @Test
  void theTwoSpeedsCross() {
    Theory theory = Theory.of(2.584441130, 1);
    assertThat(theory.c1()).isCloseTo(theory.c2(), within(1e-9));
  }

  @Test
  void refusesANegativeKappa() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Theory.of(-1, 1))
        .withMessageContaining("kappa");
  }
}
