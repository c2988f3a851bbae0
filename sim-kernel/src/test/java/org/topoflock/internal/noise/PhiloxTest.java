package org.topoflock.internal.noise;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source32.Philox4x32;
import org.junit.jupiter.api.Test;

class PhiloxTest {
  private final int[] words = new int[4];

  @Test
  void givesTheKnownAnswerOfRandom123() {
    Philox.philox(0, 0, 0, 0, words, 0);
    assertThat(words).containsExactly(0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8);
  }

  @Test
  void agreesWithCommonsRng() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 1000; trial++) {
      long key = random.nextLong();
      int index = random.nextInt() | 1;
      int step = random.nextInt();
      int purpose = random.nextInt();
      Philox.philox(key, index, step, purpose, words, 0);
      // It counts up before its first block.
      Philox4x32 other =
          new Philox4x32(new int[] {(int) key, (int) (key >> 32), index - 1, step, purpose, 0});
      assertThat(words).containsExactly(IntStream.generate(other::next).limit(4).toArray());
    }
  }
}
