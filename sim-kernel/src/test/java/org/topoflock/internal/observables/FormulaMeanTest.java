package org.topoflock.internal.observables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.model.Axis;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Quaternion;
import org.topoflock.model.RollCurve;
import org.topoflock.model.Sample;
import org.topoflock.testing.Fixtures;

class FormulaMeanTest {
  private static final Parameters RUN = Fixtures.parameters("particles=1000 box-z=2").build();

  /** Evenly along z, at the yaw 0.5, the pitch π/2 + 0.2 and the roll z. */
  private static final Particles LINE =
      Fixtures.particles(
          1000,
          i -> {
            double z = (i + 0.5) / 500;
            return Fixtures.row(
                0.25,
                0.75,
                z,
                Quaternion.about(Axis.Z, 0.5)
                    .times(Quaternion.about(Axis.Y, 0.2))
                    .times(Quaternion.about(Axis.X, z)));
          });

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "x + 10*y + 100*z; 107.75",
        "t * Lz; 6",
        "hx / (cos(0.5) * cos(0.2)); 1",
        "hy / (sin(0.5) * cos(0.2)); 1",
        "hz / sin(0.2); -1",
        "abs(roll - z); 0",
        "if(z > 1.5, roll, log(2 - z) * 0); 0.4375",
        "1e308 * (1 + (z > 1) / 2) / 1e308; 1.25"
      })
  void itIsTheMeanInClosedForm(String formula, double expected) {
    assertThat(mean(formula, LINE)).isCloseTo(expected, within(1e-12));
  }

  @Test
  void aSumIsExactInAnyOrder() {
    Random random = new Random(1);
    for (int spread : new int[] {1, 60, 1000}) {
      List<Double> values =
          random
              .doubles(500, -1, 1)
              .mapToObj(value -> Math.scalb(value, random.nextInt(-spread, spread)))
              .collect(Collectors.toList());
      values.addAll(List.of(Double.MAX_VALUE, -Double.MAX_VALUE, Double.MIN_VALUE, 0.0));
      double exact =
          values.stream()
              .map(BigDecimal::new)
              .reduce(BigDecimal.ZERO, BigDecimal::add)
              .divide(BigDecimal.valueOf(values.size()), new MathContext(60))
              .doubleValue();
      for (int shuffle = 0; shuffle < 3; shuffle++) {
        Collections.shuffle(values, random);
        ExactMean mean = new ExactMean();
        values.forEach(mean::add);
        assertThat(mean.value()).isEqualTo(exact);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"sqrt(1.999 - z - 1e-6), NaN", "1 / (t - 3), Infinity", "(z < 1) * log(1 - z), NaN"})
  void oneValueThatIsNotFiniteIsAnError(String formula, String value) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> mean(formula, LINE))
        .withMessageStartingWith(
            "measure.own = \"%s\" is %s at t = 3.0 for a particle", formula, value);
  }

  @Test
  void onlyAnEditThatCanChangeAValueMakesAnotherVersion() {
    assertThat(FormulaMean.observer("own", "x-hz").code())
        .isEqualTo(FormulaMean.observer("own", " x\u00a0− hz").code())
        .isNotEqualTo(FormulaMean.observer("own", "x-hy").code());
  }

  static Sample sampleAt(double time) {
    RollCurve none = new RollCurve(0, 0, OptionalInt.empty(), new float[0], new float[0]);
    return new Sample(time, 1, 0, 0, 1, none, none, none, List.of());
  }

  private static double mean(String formula, Particles particles) {
    return FormulaMean.observer("own", formula).measure(RUN, sampleAt(3), particles)[0];
  }
}
