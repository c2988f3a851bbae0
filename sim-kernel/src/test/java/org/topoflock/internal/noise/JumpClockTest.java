package org.topoflock.internal.noise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JumpClockTest {
  /** Evenly spaced words give each probability to within their spacing. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-5, 0.01, 0.7, 10})
  void waitsAsIfACoinWereTossedInEveryStep(double nuDt) {
    int[] table = JumpClock.tabulate(nuDt);
    int words = 1 << 18;
    int[] waits =
        IntStream.range(0, words).map(i -> JumpClock.stepsToNextJump(table, i << 13)).toArray();
    for (int steps : new int[] {0, 1, 2, 3, (int) (1 / nuDt), (int) (8 / nuDt)}) {
      double longer = (double) IntStream.of(waits).filter(wait -> wait > steps).count() / words;
      assertThat(longer).isCloseTo(Math.exp(-nuDt * steps), within(1.0 / words));
    }
  }
}
