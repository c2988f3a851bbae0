package org.topoflock.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.model.Parameter.BOX_X;
import static org.topoflock.model.Parameter.BOX_Y;
import static org.topoflock.model.Parameter.DURATION;
import static org.topoflock.model.Parameter.PARTICLES;
import static org.topoflock.model.Parameter.SIGMA;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameters;

/** Mills in this slab last 5.4, and those in one of half its width outlast 25. */
class StabilityWarningsTest {
  private static Parameters.Builder slab(double duration) {
    return Parameters.builder().set(PARTICLES, 75_000).set(BOX_Y, 0.05).set(DURATION, duration);
  }

  private static List<String> about(Parameters.Builder point) {
    return PhysicsWarnings.about(List.of(point.build()));
  }

  @Test
  void aDurationWellShortOfTheLifetimeIsTold() {
    assertThat(about(slab(2)))
        .singleElement()
        .asString()
        .contains("well short of the expected lifetime", "mill should last about 5.");
    assertThat(about(slab(5))).isEmpty();
    assertThat(about(slab(0))).isEmpty();
    assertThat(about(slab(2).set(SIGMA, 10))).isEmpty();
  }

  @Test
  void aBoxTooNarrowForAnyGrowingWaveIsTold() {
    assertThat(about(slab(2).set(BOX_X, 0.25)))
        .singleElement()
        .asString()
        .contains("no growing wave", "above 0.4");
    assertThat(about(slab(2).initial(InitialState.HELIX))).isEmpty();
    assertThat(about(slab(2).initial(InitialState.FLOCK))).isEmpty();
  }

  @Tag("slow")
  @Test
  void aLargeDesignSaysHowManyPointsWereExamined() {
    List<Parameters> points =
        IntStream.range(0, 500).mapToObj(i -> slab(2).set(BOX_X, 0.1 + i * 1e-4).build()).toList();
    assertThat(PhysicsWarnings.about(points))
        .singleElement()
        .asString()
        .contains("40 of 40 points examined", "box-x=0.1 ");
  }
}
