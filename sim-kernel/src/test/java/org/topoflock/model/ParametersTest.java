package org.topoflock.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.testing.Fixtures.parameters;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParametersTest {
  private static final String DOUBLE_MILL = "particles=5e4 winding=2 box-z=2";
  private final Parameters doubleMill = parameters(DOUBLE_MILL).build();

  /** From sha256sum of the text that docs/model.md specifies. Stores rely on these for ever. */
  @Test
  void theIdAndTheNoiseKeyAreFixed() {
    assertThat(doubleMill.runId(7)).isEqualTo("70eb0d77e51c9426");
    assertThat(doubleMill.noiseKey(7)).isEqualTo(0xdf10cfc69273daf4L);
  }

  @ParameterizedTest
  @CsvSource({
    "duration=9, true, true",
    "kappa=1e1, true, true",
    "sigma=-0.0, true, true",
    "polar-angle=1, true, true",
    "sample-every=0.2, false, true",
    "slices=20, false, true",
    "particles=50001, false, false",
    "kappa=11, false, false",
    "initial=opposite-mills, false, false"
  })
  void whatChangesTheIdAndTheNoise(String change, boolean sameId, boolean sameNoise) {
    Parameters changed = parameters(DOUBLE_MILL + " " + change).build();
    assertThat(changed.runId(1).equals(doubleMill.runId(1))).isEqualTo(sameId);
    assertThat(changed.noiseKey(1) == doubleMill.noiseKey(1)).isEqualTo(sameNoise);
  }

  @ParameterizedTest
  @CsvSource({
    "particles=1.9, particles, whole number",
    "particles=1, particles, between 2",
    "kappa=NaN, kappa, finite",
    "radius=0.51, radius, half the box",
    "sample-every=0.0001, sample-every, one step",
    "duration=1e6, duration, steps",
    "speed=1e4, speed, half the box",
    "initial=file, initial-file, required"
  })
  void refuses(String change, String key, String words) {
    assertThat(parameters(DOUBLE_MILL + " " + change).violations())
        .singleElement()
        .satisfies(found -> assertThat(found.key()).isEqualTo(key))
        .satisfies(found -> assertThat(found.message()).contains(words));
  }
}
