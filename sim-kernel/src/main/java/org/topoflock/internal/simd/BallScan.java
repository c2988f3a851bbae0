package org.topoflock.internal.simd;

import static org.topoflock.internal.simd.LaneSums.MOST_TERMS;
import static org.topoflock.internal.simd.Lanes.WIDTH;

import org.topoflock.internal.arithmetic.Flight;

/**
 * The innermost work: Σ q qᵀ over the particles of some blocks that are inside a ball. Its loops
 * call nothing, since a call would spill every vector.
 */
abstract class BallScan {
  /**
   * Changes no block's number, but tells the compiler that the fields' addresses cannot overflow.
   */
  static final int BLOCK_BITS = (1 << 28) / WIDTH - 1;

  final float unitX;
  final float unitY;
  final float unitZ;
  final LaneSums sums;

  BallScan(Flight flight, LaneSums sums) {
    unitX = flight.x().unit();
    unitY = flight.y().unit();
    unitZ = flight.z().unit();
    this.sums = sums;
  }

  static BallScan forThisCpu(Flight flight, LaneSums sums) {
    return WIDTH >= 16 ? new FusedScan(flight, sums) : new SplitScan(flight, sums);
  }

  /** Fills a jumper's row of the lane sums. */
  final void sum(
      int[] state, int[] blocks, int count, int atX, int atY, int atZ, float travel, int jumper) {
    int first = 0;
    for (; count - first > MOST_TERMS; first += MOST_TERMS) {
      scan(
          state,
          blocks,
          first,
          first + MOST_TERMS,
          atX,
          atY,
          atZ,
          travel,
          LaneSums.offsetOf(jumper));
      sums.carry(jumper);
    }
    scan(state, blocks, first, count, atX, atY, atZ, travel, LaneSums.offsetOf(jumper));
  }

  /** Writes the lanes of some of the listed blocks, from {@code out} on. */
  abstract void scan(
      int[] state,
      int[] blocks,
      int from,
      int to,
      int atX,
      int atY,
      int atZ,
      float travel,
      int out);
}
