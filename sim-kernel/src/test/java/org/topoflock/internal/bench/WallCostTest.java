package org.topoflock.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.testing.Fixtures.parameters;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.topoflock.model.Parameters;

class WallCostTest {
  /** Two particles, drawn anew each time. The tolerance is four standard errors of the count. */
  @Test
  void thePeriodicTwinHasAsManyNeighbours() {
    Parameters walled = parameters("walls=xyz particles=2 radius=0.5 box-z=1.2").build();
    SplittableRandom random = new SplittableRandom(1);
    int draws = 4_000_000;
    double near = 0;
    for (int draw = 0; draw < draws; draw++) {
      double x = separation(random, 1);
      double y = separation(random, 1);
      double z = separation(random, 1.2);
      near += x * x + y * y + z * z < 0.25 ? 1 : 0;
    }

    assertThat(WallCost.periodicTwin(walled).meanNeighbours())
        .isCloseTo(near / draws, within(4 * Math.sqrt(near) / draws));
  }

  private static double separation(SplittableRandom random, double side) {
    double first = random.nextDouble(side);
    return first - random.nextDouble(side);
  }
}
