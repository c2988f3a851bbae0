package org.topoflock.internal.simd;

import static org.topoflock.internal.simd.Lanes.ORIGIN;
import static org.topoflock.internal.simd.Lanes.WIDTH;

import java.util.Arrays;

/**
 * Where a thread keeps the vectors of its neighbour search. They share one array, because only a
 * large array is aligned with the cache lines.
 */
final class Workspace {
  /** The candidates that are tested and then added together: one for each bit of a long. */
  static final int BATCH = Long.SIZE;

  /** The longest row that can be sketched. */
  static final int SKETCH_SLOTS = 1 << 13;

  // A ball holds its centre, with x, y and z in every lane, and then its sums.
  static final int SUMS = 3 * WIDTH;
  static final int BALL = SUMS + LaneSums.LENGTH;

  // Where each part starts.
  static final int RESULTS = ORIGIN;

  /** For each candidate of the batch, where its block ends, for {@link Lanes#blockBefore}. */
  static final int BLOCK_OF = RESULTS + BATCH * WIDTH;

  /** Where its ball starts in here. */
  static final int BALL_OF = BLOCK_OF + BATCH;

  static final int SKETCH = BALL_OF + BATCH;
  private static final int BALLS = SKETCH + SKETCH_SLOTS / WIDTH * Anchors.PLACES;

  /** G1 gives an array of this length a region of its own, if regions are of the least size. */
  private static final int ALIGNED_LENGTH = 1 << 17;

  private final int balls;
  int[] memory = new int[0];

  Workspace(int balls) {
    this.balls = balls;
  }

  static int length(int balls) {
    return Math.max(ALIGNED_LENGTH, ballAt(balls));
  }

  /**
   * Moves into an idle array if that is long enough, and otherwise makes one of its own. If the
   * array is the same as last time, nobody else may have written to it.
   */
  void settleIn(int[] idle) {
    if (idle.length < length(balls)) {
      memory = memory.length > 0 ? memory : new int[length(balls)];
    } else if (memory != idle) {
      memory = idle;
      Arrays.fill(memory, BALLS, ballAt(balls), 0);
    }
  }

  /** A number of candidates in a batch, unchanged. The mask tells the compiler how small it is. */
  static int atMostBatch(int count) {
    return count & (2 * BATCH - 1);
  }

  static int ballAt(int ball) {
    return BALLS + ball * BALL;
  }

  /** The number of the ball that starts at an index. */
  static int ballOf(int at) {
    return (at - BALLS) / BALL;
  }
}
