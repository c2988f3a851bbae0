package org.topoflock.internal.observables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.testing.Fixtures.parameters;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.internal.extension.Observer;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

/** Observables at N = ∞, on starts whose values are known in closed form. */
final class DistributionTest {
  /** c₁/c₀ at κ = 10, from the paper. */
  private static final double ORDER = 0.8970;

  private static final String WAVE =
      "initial=field field.roll=2*pi*z field.density=1+0.5*cos(2*pi*z)";

  /** The variance of ½ cos kz is ⅛, and a cell of width w leaves sinc(kw/2) of a wave. */
  @ParameterizedTest
  @CsvSource({"kinetic, 0.0625, 0.125", "kinetic, 0.025, 0.05", "macroscopic, 0.0625, 0"})
  void theContrastIsTheVarianceOfTheDensityInCells(String solver, double radius, double width) {
    double left = width == 0 ? 1 : Math.sin(Math.PI * width) / (Math.PI * width);
    assertThat(
            measure(Observer.named("density"), WAVE + " solver=" + solver + " radius=" + radius)[0])
        .isCloseTo(left * left / 8, within(1e-9));
  }

  /**
   * The mean attitude is c₁/c₀ times the field's, whose last row is (hz, √(1 − hz²) sin ζ, √(1 −
   * hz²) cos ζ). The start is uniform along x and y, where the solver has one cell.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "cos(2*pi*z); 0.25; 0",
        "x^2 + (y < 0.25); 0.583333; 0",
        "hx * cos(2*pi*z) * sin(2*pi*x)^2; 0; 0.125",
        "hx^2 + hy^2 + hz^2 + t; 1; 0",
        "sqrt(1 - hz^2) * cos(roll); 0; 0.25",
        "2 + sqrt(1 - hz^2) * sin(roll) * sin(2*pi*z); 2; 0.5",
        "sqrt(1 - hz^2) * cos(roll - 2*pi*z + pi/3); 0; 0.5"
      })
  void aFormulaHasItsExactMean(String formula, double plain, double timesOrder) {
    for (String solver : List.of("kinetic", "macroscopic")) {
      // The order is given to four digits, and the midpoints of 32 cells miss x² by 8e-5.
      assertThat(measure(FormulaMean.observer("m", formula), WAVE + " solver=" + solver)[0])
          .isCloseTo(plain + timesOrder * ORDER, within(1e-4));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "roll",
        "cos(2*roll)",
        "sin(3*roll)",
        "cos(roll)^2",
        "roll > 3",
        "if(t > 4, abs(sin(roll)), 0)",
        "(hz < -0.5) * cos(4*roll)"
      })
  void higherHarmonicsOfTheRollAreRefused(String formula) {
    Observer observer = FormulaMean.observer("m", formula);
    assertThat(observer.objection(parameters("solver=kinetic duration=5").build()).orElseThrow())
        .contains("first harmonic");
    assertThat(observer.objection(parameters("particles=10 duration=5").build())).isEmpty();
  }

  @Test
  void aSampleRefusesWhatItCannotAverage() {
    assertThatThrownBy(() -> measure(FormulaMean.observer("m", "cos(2*roll)"), "solver=kinetic"))
        .hasMessageContainingAll("measure.m", "first harmonic");
    assertThatThrownBy(() -> measure(FormulaMean.observer("m", "log(hz)"), "solver=kinetic"))
        .hasMessageContainingAll("measure.m", "is NaN at t = 0");
  }

  @ParameterizedTest
  @CsvSource({"kinetic, 1, 1", "kinetic, 2, 0", "macroscopic, 3, 1"})
  void aMillIsOddIfItsWindingIs(String solver, int winding, double odd) {
    assertThat(measure(Observer.named("topology"), "solver=" + solver + " winding=" + winding))
        .containsExactly(0, 0, 0, 0, odd);
  }

  /** The roll circles each of the four places where both sines vanish, along all of y. */
  @Test
  void defectsAreFoundWhereTheFieldHasThem() {
    String start =
        "solver=kinetic radius=0.1 kappa=3 box-y=0.5 initial=field field.roll=atan2(sin(2*pi*z),sin(2*pi*x))";
    assertThat(measure(Observer.named("topology"), start)).startsWith(4, 2);
  }

  private static double[] measure(Observer observer, String settings) {
    Parameters run = parameters(settings).build();
    try (Simulation start = Simulation.start(run, 1, Device.choose(EngineKind.REFERENCE))) {
      return observer.measure(run, start.samples().get(0), start.state());
    }
  }
}
