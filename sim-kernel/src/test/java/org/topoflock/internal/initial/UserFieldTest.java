package org.topoflock.internal.initial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.indicators.Measurement;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;

class UserFieldTest {
  private static final int PARTICLES = 100_000;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    1 + 2*3 - 4/8          | 6.5
    -x^2                   | -4
    −x^2 − 1e−1            | -4.1
    2^3^2                  | 512
    3*2^(-x)               | 0.75
    2*-x - -y              | -1
    8/x/x - 1 - 1          | 0
    1.5e1*z + .5           | 75.5
    -z % y                 | 1
    (x<y) + (x>=y) + (z<=5)| 2
    max(x, min(y, z))      | 3
    atan2(1, 0)/pi         | 0.5
    log(exp(y))*cos(2*pi)  | 3
    sin(pi/x)^2            | 1
    """)
  void aFormulaIsOrdinaryArithmetic(String text, double expected) {
    Places places = new Places();
    places.size = 2;
    places.set(1, 2, 3, 5);
    double[] values = new double[2];
    Formula.parse(text, Map.of("pi", Math.PI)).evaluate(places, values);
    assertThat(values[1]).isCloseTo(expected, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
    roll = 2*pie*z         | field.roll = "2*pie*z" cannot be read at character 3: pie is unknown; the names are x
    roll = sine(z)         | sine is unknown; the functions are abs
    roll = random()        | field.roll = "random()" cannot be read
    yaw = atan2(z)         | atan2 takes two arguments
    roll = "text"          | text is no arithmetic
    roll = x && y          | && is no arithmetic
    roll = 1 2             | field.roll = "1 2" cannot be read
    roll = 2z              | field.roll = "2z" cannot be read
    roll = (z              | cannot be read
    roll = z+              | cannot be read
    roll = x y +           | an operator must stand between two values
    density = 0.2<z<0.8    | chains two comparisons
    roll =                 | cannot be read
    roll = 3*2^-x          | brackets around a signed exponent
    pitch = sqrt(0.5 - y)  | field.pitch = "sqrt(0.5-y)" is NaN at x = 1.000e-09, y = 0.5625
    density = 0.5 - z      | a density must be finite and not negative
    density = 0            | is zero all over the box
    roll = 3*2^−x          | brackets around a signed exponent
    roll = x y −           | an operator must stand between two values
    roll = z −             | an operator must stand between two values
    roll = atan2(y; x)     | a field needs key=value once for each key, not x)
    name = none            | there is no initial field none
    name = a; roll = z     | either a name or the formulas
    """)
  void aMistakeGivesTheFormulaAndThePlace(String definition, String message) {
    assertThatThrownBy(() -> new UserField(run(definition)).check())
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message);
  }

  @Test
  void theIdDependsOnTheTextButNotOnItsSpacing() {
    assertThat(run("density = 1 + x ; roll=2 * pi*z").runId(1))
        .isEqualTo(run("roll=2*pi*z;density=1+x").runId(1))
        .isNotEqualTo(run("roll=2*pi*z;density=x+1").runId(1));
  }

  /** The tolerance is that of {@link InitialStateTest}, whose levels these are. */
  @Test
  void theAnglesAreThoseThatTheIndicatorsMeasure() {
    Parameters run =
        run("roll = 2*pi*winding*z/Lz; pitch = 1; yaw = 2").toBuilder()
            .set(Parameter.WINDING, -6)
            .set(Parameter.BOX_Z, 2)
            .build();
    Sample sample = Measurement.of(run, InitialPopulation.drawn(run, 1), null).sample();
    assertThat(
            new double[] {
              sample.gop(), sample.pitch(), sample.yaw(), sample.modes().get(0).amplitude()
            })
        .containsExactly(new double[] {0.4511578, 1, 2, 0.8970125}, within(0.005));
    assertThat(sample.modes().get(0).kz()).isEqualTo(-6);
  }

  /** Kolmogorov's bound of 2.5 / √n, which a true law passes but for once in 100,000. */
  @Test
  void positionsFollowTheDensity() {
    assertFollows(
        "density = x*(y<0.3)*exp(20*z)",
        x -> x * x,
        y -> Math.min(1, y / 0.3),
        z -> Math.expm1(20 * z) / Math.expm1(20));
    assertFollows(
        "density = 1 + cos(2*pi*y)",
        x -> x,
        y -> y + Math.sin(2 * Math.PI * y) / (2 * Math.PI),
        z -> z);
  }

  @Test
  void aPeakBetweenTheNodesFailsTheRun() {
    Parameters run = run("density = 1 + 0*y*z + 9*(abs(x - 0.51) < 0.002)");
    assertThatThrownBy(() -> InitialPopulation.drawn(run, 1).forEach((index, batch, row) -> {}))
        .hasMessageContaining("peaks sharply at x = 0.5");
  }

  private static void assertFollows(String definition, DoubleUnaryOperator... cdfs) {
    double[][] places = new double[3][PARTICLES];
    InitialPopulation.drawn(run(definition), 1)
        .forEach(
            (index, batch, row) -> {
              for (int axis = 0; axis < 3; axis++) {
                places[axis][index] = batch.values[Batch.FIELDS * row + axis];
              }
            });
    for (int axis = 0; axis < 3; axis++) {
      Arrays.sort(places[axis]);
      for (int rank = 0; rank < PARTICLES; rank += 100) {
        assertThat(cdfs[axis].applyAsDouble(places[axis][rank]))
            .isCloseTo((rank + 0.5) / PARTICLES, within(2.5 / Math.sqrt(PARTICLES)));
      }
    }
  }

  private static Parameters run(String definition) {
    return Parameters.builder()
        .set(Parameter.PARTICLES, PARTICLES)
        .set(Parameter.DURATION, 0)
        .field(definition)
        .build();
  }
}
