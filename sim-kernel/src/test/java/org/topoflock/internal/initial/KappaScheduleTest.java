package org.topoflock.internal.initial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.testing.Fixtures.parameters;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.internal.noise.NoiseBlend;
import org.topoflock.model.Parameter;

class KappaScheduleTest {
  private static KappaSchedule of(String formula) {
    return KappaSchedule.of(
        parameters("particles=2 kappa=8 duration=3")
            .set(Parameter.SCHEDULE_KAPPA, formula)
            .build());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                       | 8 | true
          kappa/2                  | 4 | true
          kappa - t                | 5 | false
          if(t < 9, kappa, -1)     | 8 | false
          0.3 - 0.1*t              | 0 | false
          sqrt(3 - t)              | 0 | false
          t - t                    | 0 | false
          (t - 1)^2                | 4 | false
          if(t > 2, sqrt(t-2), 1)  | 1 | false
          2 + 4*(t % 2 < 1)        | 2 | false
          """)
  void aFormulaInRangeIsAccepted(String formula, double atTheEnd, boolean constant) {
    of(formula).check();
    assertThat(of(formula).at(3)).isNotNegative().isCloseTo(atTheEnd, within(1e-12));
    assertThat(of(formula).isConstant()).isEqualTo(constant);
  }

  /** The dips and gaps are far narrower than a step. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          10 - 4*t                               | range of kappa at t = 3.0
          -1                                     | must be between 0 and 1000000, not -1
          exp(5*t)                               | must be between 0 and 1000000
          1/t                                    | at t = 0.0
          1/abs(t - 1.23456)                     | at t = 1.23456
          5 - 6*exp(-((t - 1.23456)*1e7)^2)      | at t = 1.23456
          sqrt(abs(t - 1.23456) - 1e-7)          | finite number, not NaN
          (abs(t - 1.23456) - 1e-7)^0.5          | finite number, not NaN
          t - t - (t > 2.5)*(t < 2.5005)         | at t = 2.500
          10 - x                                 | x is unknown; the names are t,
          10 - t/duration                        | duration is unknown
          10 t                                   | schedule.kappa = "10 t" cannot be read at character 4
          """)
  void anyOtherIsRefused(String formula, String words) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> of(formula).check())
        .withMessageContaining(words);
  }

  @Test
  void aQuenchBeginsWithTheStepAfterItsTime() {
    KappaSchedule quench = of("if(t < 0.3, 10, 2)");
    assertThat(quench.noiseIn(1200)).isEqualTo(NoiseBlend.exactly(10));
    assertThat(quench.noiseIn(1201)).isEqualTo(NoiseBlend.exactly(2));
  }

  @Test
  void aConstantHasATableOfItsOwn() {
    assertThat(of("pi").noiseIn(1)).isEqualTo(NoiseBlend.exactly(Math.PI));
  }
}
