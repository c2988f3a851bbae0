package org.topoflock.internal.outcome;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Turns;

/** Mills that lose their turns through walls. Their GOP stays put, so only the turns can tell. */
class UnwindingTest {
  private static final Parameters RUN = Story.RUN.toBuilder().set(Parameter.WALLS, "z").build();

  /** A state begins within 1/4 of a whole number of turns, and holds within 1/3. */
  @Test
  void aMillLastsUntilItHasLostAThirdOfATurn() {
    Outcome outcome = outcome(t -> Math.max(0, 2 - 0.08 * t));
    assertThat(outcome.path()).isEqualTo("mill(2) > mill(1) > flock");
    assertThat(outcome.persistence()).isEqualTo(Story.endedAt(4.2));
    assertThat(outcome.transition()).isEqualTo(Story.endedAt(4.2));
    assertThat(outcome.arrival()).isEqualTo(Story.endedAt(9.4));
    assertThat(outcome.flocking()).isEqualTo(Story.endedAt(21.9));
  }

  @Test
  void aFractionOfATurnIsNeitherAMillNorAFlock() {
    for (double turns : new double[] {0.4, -0.6, 1.5}) {
      Outcome outcome = outcome(t -> turns + 0.01 * Math.sin(5 * t));
      assertThat(outcome.path()).isEqualTo("unclassified");
      assertThat(outcome.persistence().censored()).isTrue();
    }
  }

  @Test
  void suchAStartLastsUntilItsTurnsHaveMovedAsFar() {
    Outcome outcome = outcome(t -> Math.min(0, -0.5 + 0.08 * t));
    assertThat(outcome.path()).isEqualTo("unclassified > flock");
    assertThat(outcome(t -> t < 3 ? 2.5 : 1.5).persistence()).isEqualTo(Story.endedAt(3));
  }

  @Test
  void aFlockHasNoLevelUntilItHasUnwound() {
    assertThat(outcome(t -> 0.2).path()).isEqualTo("flock");
    assertThat(outcome(t -> 0.2).flockGop()).isNaN();
    assertThat(outcome(t -> 0.02).flockGop()).isNotNaN();
  }

  private static Outcome outcome(DoubleUnaryOperator twist) {
    return Outcome.of(
        RUN,
        new Story()
            .through(
                30,
                t -> {
                  double turns = twist.applyAsDouble(t);
                  return Story.mill((int) Math.rint(turns), 0)
                      .apply(t)
                      .with(new Turns(Double.NaN, Double.NaN, turns));
                }),
        Thresholds.DEFAULT);
  }
}
