package org.topoflock.internal.initial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.internal.indicators.Measurement;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.model.TwistMode;

class UserFieldTest {
  private static final int PARTICLES = 100_000;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
    roll = 2*pie*z         | field.roll = "2*pie*z" cannot be read at character 3: pie is unknown; the names are x
    roll =                 | cannot be read
    yaw = (z<0.5)*sqrt(0.5-z) | write if(condition, a, b)
    pitch = sqrt(0.5 - y)  | field.pitch = "sqrt(0.5-y)" is NaN at x = 1.000e-09, y = 0.5625
    density = 0.5 - z      | a density must be finite and not negative
    density = 0            | is zero all over the box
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

  /** The amplitude is the one above. */
  @ParameterizedTest
  @CsvSource({"6, 0, 0", "0, -30, 0", "1, 7, 9"})
  void theSpectrumReachesTheFieldsOwnTwist(int x, int y, int z) {
    Parameters run = run("roll = 2*pi*(" + x + "*x + " + y + "*y + " + z + "*z)");
    TwistMode mode =
        Measurement.of(run, InitialPopulation.drawn(run, 1), null).sample().modes().get(0);
    assertThat(new int[] {mode.kx(), mode.ky(), mode.kz()}).containsExactly(x, y, z);
    assertThat(mode.amplitude()).isCloseTo(0.8970125, within(0.005));
  }

  @ParameterizedTest
  @CsvSource({
    "yaw = sign(1.7 % 0.1), true",
    "yaw = z % 0.1 + 1 % 0.1, false",
    "roll = 10*pi*z, true",
    "roll = 8*pi*z + 0.1*sin(40*pi*x), false",
    "yaw = 12*pi*z, false"
  })
  void onlyAFieldThatWasWrongIsStoredUnderAnotherId(String definition, boolean wrong) {
    Parameters run = run(definition);
    Parameters stored = UserField.revised(run);
    assertThat(stored.runId(1).equals(run.runId(1))).isEqualTo(!wrong);
    assertThat(UserField.isSuperseded(stored)).isFalse();
  }

  private static Parameters run(String definition) {
    return Starts.ofField(definition, PARTICLES);
  }
}
