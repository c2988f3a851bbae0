package org.topoflock.internal.simd;

import static jdk.incubator.vector.IntVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.topoflock.internal.noise.Philox.MULTIPLIER_0;
import static org.topoflock.internal.noise.Philox.MULTIPLIER_1;
import static org.topoflock.internal.simd.Lanes.GROUP;
import static org.topoflock.internal.simd.Lanes.INT;
import static org.topoflock.internal.simd.Lanes.INTS;
import static org.topoflock.internal.simd.Lanes.WIDTH;

import java.util.Arrays;
import jdk.incubator.vector.IntVector;
import org.topoflock.internal.noise.Draws;
import org.topoflock.internal.noise.Philox;

/** The random words of a group's jumps: the vector twin of {@link Philox#philox}. */
final class JumpWords {
  // Where each of a jump's words starts.
  static final int WAIT = Draws.WAIT * GROUP;
  static final int ANGLE = Draws.ANGLE * GROUP;
  static final int HEIGHT = Draws.HEIGHT * GROUP;
  static final int AZIMUTH = Draws.AZIMUTH * GROUP;

  private static final int HALF = 0xFFFF;

  /** By word, then by jumper. Before a draw, the first words are the jumpers' identities. */
  final int[] words = new int[Draws.WORDS * GROUP];

  private final long key;

  JumpWords(long key) {
    this.key = key;
  }

  void draw(int jumpers, int step) {
    Arrays.fill(words, GROUP, GROUP + jumpers, step);
    Arrays.fill(words, 2 * GROUP, 2 * GROUP + jumpers, Draws.JUMP);
    Arrays.fill(words, 3 * GROUP, 3 * GROUP + jumpers, 0);
    for (int round = 0; round < Philox.ROUNDS; round++) {
      mix(jumpers, (int) key + round * Philox.WEYL_0, (int) (key >> 32) + round * Philox.WEYL_1);
    }
  }

  /** One round. Vectors have no high product, so that is put together from 16-bit halves. */
  private void mix(int jumpers, int key0, int key1) {
    int[] counter = words;
    for (int at = 0; at < jumpers; at += WIDTH) {
      IntVector c0 = INT.cast(fromArray(INTS, counter, at));
      IntVector c1 = INT.cast(fromArray(INTS, counter, at + GROUP));
      IntVector c2 = INT.cast(fromArray(INTS, counter, at + 2 * GROUP));
      IntVector c3 = INT.cast(fromArray(INTS, counter, at + 3 * GROUP));
      IntVector low0 = c0.and(HALF);
      IntVector top0 = c0.lanewise(LSHR, 16);
      IntVector middle0 =
          low0.mul(MULTIPLIER_0 & HALF).lanewise(LSHR, 16).add(top0.mul(MULTIPLIER_0 & HALF));
      IntVector carry0 = middle0.and(HALF).add(low0.mul(MULTIPLIER_0 >>> 16)).lanewise(LSHR, 16);
      IntVector high0 = top0.mul(MULTIPLIER_0 >>> 16).add(middle0.lanewise(LSHR, 16)).add(carry0);
      IntVector low2 = c2.and(HALF);
      IntVector top2 = c2.lanewise(LSHR, 16);
      IntVector middle2 =
          low2.mul(MULTIPLIER_1 & HALF).lanewise(LSHR, 16).add(top2.mul(MULTIPLIER_1 & HALF));
      IntVector carry2 = middle2.and(HALF).add(low2.mul(MULTIPLIER_1 >>> 16)).lanewise(LSHR, 16);
      IntVector high2 = top2.mul(MULTIPLIER_1 >>> 16).add(middle2.lanewise(LSHR, 16)).add(carry2);
      INT.cast(high2.lanewise(XOR, c1).lanewise(XOR, key0)).intoArray(counter, at);
      INT.cast(c2.mul(MULTIPLIER_1)).intoArray(counter, at + GROUP);
      INT.cast(high0.lanewise(XOR, c3).lanewise(XOR, key1)).intoArray(counter, at + 2 * GROUP);
      INT.cast(c0.mul(MULTIPLIER_0)).intoArray(counter, at + 3 * GROUP);
    }
  }
}
