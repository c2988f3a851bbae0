package org.topoflock.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.opencl.Tuning;
import org.topoflock.internal.simd.SimdEngine;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

class CellGridTest {
  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void neverOutgrowsTheParticles() {
    for (int trial = 0; trial < 200; trial++) {
      Parameters run =
          Parameters.builder()
              .set(Parameter.DURATION, 0)
              .set(Parameter.SAMPLE_EVERY, 1)
              .set(Parameter.PARTICLES, Math.rint(between(2, 2e8)))
              .set(Parameter.RADIUS, between(1e-4, 0.5))
              .set(Parameter.BOX_X, between(1, 99))
              .set(Parameter.BOX_Y, between(1, 99))
              .set(Parameter.SPEED, between(1e-3, 10))
              .set(Parameter.NU_DT, between(1e-4, 1))
              .build();
      for (CellGrid grid :
          new CellGrid[] {
            SimdEngine.gridFor(run), Tuning.of(run, false).grid(), Tuning.of(run, true).grid()
          }) {
        assertThat((long) grid.cellsX() * grid.cellsY() * grid.cellsZ())
            .isBetween(1L, (long) run.particles());
      }
    }
  }

  private double between(double least, double most) {
    return least * Math.pow(most / least, random.nextDouble());
  }
}
