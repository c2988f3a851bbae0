package org.topoflock.internal.observables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.internal.extension.Observer;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;
import org.topoflock.testing.Fixtures;

class DensityContrastTest {
  /**
   * Over K cells the ratio is χ²/(K − 1), of standard deviation √(2/8000) = 0.016; this allows
   * four.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0.025, 1e-6})
  void itIsOneForUniformPositions(double radius) {
    assertThat(contrast("", radius)).isCloseTo(1, within(0.064));
  }

  /** Cells of mean 12.5 × (1 + cos/2) add 12.5/8 to it, less 0.8% for averaging over a cell. */
  @Test
  void aWaveAddsItsVariance() {
    assertThat(contrast("density = 1 + cos(2*pi*z)/2", 0.025)).isCloseTo(2.55, within(0.15));
  }

  @Test
  void oneCellHasNoVariance() {
    assertThat(contrast("", 0.5)).isNaN();
  }

  private static double contrast(String field, double radius) {
    Parameters run = Fixtures.parameters("particles=1e5 radius=" + radius).field(field).build();
    try (Simulation simulation = Simulation.start(run, 1, Device.choose(EngineKind.REFERENCE))) {
      return Observer.named("density")
          .measure(run, simulation.samples().get(0), simulation.particles())[0];
    }
  }
}
