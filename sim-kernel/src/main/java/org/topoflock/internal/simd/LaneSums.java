package org.topoflock.internal.simd;

import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.IntVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static org.topoflock.internal.simd.Lanes.FLOAT;
import static org.topoflock.internal.simd.Lanes.FLOATS;
import static org.topoflock.internal.simd.Lanes.INT;
import static org.topoflock.internal.simd.Lanes.INTS;
import static org.topoflock.internal.simd.Lanes.LANE;
import static org.topoflock.internal.simd.Lanes.ORIGIN;
import static org.topoflock.internal.simd.Lanes.WIDTH;

import java.util.List;
import java.util.stream.IntStream;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShuffle;

/**
 * Adds up the lanes of each entry for a block of jumpers at once, which is several times faster
 * than a reduction for each.
 */
final class LaneSums {
  /** A jumper's count is the trace of its lanes in units of 2 to this power. */
  private static final int COUNT_SHIFT = 16;

  /** Below this count, no entry overflows an int. Each lane's count is rounded down. */
  private static final int MOST_COUNT = (Integer.MAX_VALUE >> COUNT_SHIFT) - WIDTH;

  /** After a jumper's entries comes the count of its terms. */
  private static final int COUNT = LeadingVectors.ENTRIES * WIDTH;

  private static final int ROW = COUNT + WIDTH;

  /** For each distance, the shuffle that swaps the lanes so far apart. */
  private static final List<VectorShuffle<Integer>> SWAPS =
      IntStream.range(0, WIDTH)
          .mapToObj(apart -> INTS.shuffleFromOp(lane -> lane ^ apart))
          .toList();

  @SuppressWarnings("unchecked") // getClass erases the type of the lanes.
  private static final Class<? extends VectorShuffle<Integer>> SHUFFLE =
      (Class<? extends VectorShuffle<Integer>>) SWAPS.get(0).getClass();

  /** For each jumper, entry and lane, its units. */
  final int[] lanes = new int[ORIGIN + (WIDTH + 1) * ROW];

  private final int[] folded = new int[lanes.length];

  /** Units that were moved out of the lanes to make room, by entry and jumper. */
  private final long[] carried = new long[COUNT];

  private final boolean[] carrying = new boolean[WIDTH];

  static int offsetOf(int jumper) {
    return ORIGIN + (jumper & (WIDTH - 1)) * ROW;
  }

  /**
   * Takes over a jumper's lanes. Their halves are added apart, because the whole would overflow.
   */
  void carry(int jumper) {
    carrying[jumper] = true;
    for (int entry = 0; entry < COUNT; entry += WIDTH) {
      IntVector units = INT.cast(fromArray(INTS, lanes, offsetOf(jumper) + entry));
      carried[entry + jumper] +=
          ((long) units.lanewise(ASHR, 16).reduceLanes(ADD) << 16)
              + units.and(0xFFFF).reduceLanes(ADD);
    }
  }

  /** Writes a vector of each entry's units, with a lane for each jumper. */
  void total(int jumpers, float[] sums) {
    count(jumpers);
    for (int half = WIDTH / 2; half > 0; half /= 2) {
      fold(half == WIDTH / 2 ? lanes : folded, half);
    }
    for (int entry = 0; entry < COUNT; entry += WIDTH) {
      FLOAT
          .cast(INT.cast(fromArray(INTS, folded, ORIGIN + entry)).convertShape(I2F, FLOATS, 0))
          .intoArray(sums, entry);
    }
    for (int jumper = 0; jumper < jumpers; jumper++) {
      if (folded[ORIGIN + COUNT + jumper] >= MOST_COUNT || carrying[jumper]) {
        totalWide(jumper, sums);
      }
    }
  }

  /** Each term adds one to the trace, so the trace tells how large any entry can be. */
  private void count(int jumpers) {
    int[] rows = lanes;
    for (int jumper = 0; jumper < jumpers; jumper++) {
      int at = offsetOf(jumper);
      INT.cast(
              INT.cast(fromArray(INTS, rows, at + LeadingVectors.WW))
                  .add(INT.cast(fromArray(INTS, rows, at + LeadingVectors.XX)))
                  .add(INT.cast(fromArray(INTS, rows, at + LeadingVectors.YY)))
                  .add(INT.cast(fromArray(INTS, rows, at + LeadingVectors.ZZ)))
                  .lanewise(LSHR, COUNT_SHIFT))
          .intoArray(rows, at + COUNT);
    }
  }

  private void totalWide(int jumper, float[] sums) {
    carry(jumper);
    carrying[jumper] = false;
    for (int at = jumper; at < COUNT; at += WIDTH) {
      sums[at] = (float) carried[at];
      carried[at] = 0;
    }
  }

  /**
   * Halves the number of rows. Each lane gets its sum with the lane {@code half} away: from a row
   * of the upper half if the lane's number has that bit, and otherwise from one of the lower half.
   * So after the last fold, lane k holds the whole sum of row k.
   */
  private void fold(int[] from, int half) {
    VectorShuffle<Integer> swap = SHUFFLE.cast(SWAPS.get(half));
    IntVector upper =
        INT.cast(INT.cast(fromArray(INTS, LANE, 0)).and(half).neg().lanewise(ASHR, 31));
    int[] to = folded;
    int rows = half * ROW;
    for (int at = ORIGIN; at < ORIGIN + rows; at += WIDTH) {
      IntVector low = INT.cast(fromArray(INTS, from, at));
      IntVector high = INT.cast(fromArray(INTS, from, at + rows));
      IntVector change = high.sub(low).and(upper);
      INT.cast(INT.cast(high.sub(change).rearrange(swap)).add(low.add(change))).intoArray(to, at);
    }
  }
}
