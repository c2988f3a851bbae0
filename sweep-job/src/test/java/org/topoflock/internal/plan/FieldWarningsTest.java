package org.topoflock.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

class FieldWarningsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          roll = 2*pi*z                 | the attitude jumps at the box's edge along z, by 3.1 radians
          yaw = x                       | the attitude jumps at the box's edge along x, by 1 radians
          density = 2 + cos(2*pi*z)     | the density jumps at the box's edge along z, by 67%
          roll = 2*pi*9*z/Lz            | release 0.2.0 started or measured this field wrongly
          """)
  void aDoubtfulFieldIsTold(String definition, String warning) {
    assertThat(about(definition)).singleElement().asString().contains(warning);
  }

  @Test
  void aTwistTooTightToMeasureIsTold() {
    assertThat(about("roll = 2*pi*30*(x + y + z/Lz)"))
        .hasSize(3)
        .allMatch(each -> each.contains("30 turns"));
  }

  /** The last two stand for stored runs that cannot be examined. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "roll = 2*pi*z/Lz; yaw = 6.28*x",
        "roll = 2*pi*9*z/Lz; revision = 2",
        "density = z < 0.5; roll = z",
        "name = absent",
        "yaw = max(1,,2)"
      })
  void otherFieldsAreNot(String definition) {
    assertThat(about(definition)).isEmpty();
  }

  private static List<String> about(String definition) {
    return PhysicsWarnings.about(
        List.of(
            Parameters.builder()
                .set(Parameter.PARTICLES, 1e6)
                .set(Parameter.DURATION, 1)
                .set(Parameter.BOX_Z, 1.5)
                .field(definition)
                .build()));
  }
}
