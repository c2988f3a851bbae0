package org.topoflock.internal.simd;

import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.IntVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2F;
import static org.topoflock.internal.simd.Lanes.FLOAT;
import static org.topoflock.internal.simd.Lanes.FLOATS;
import static org.topoflock.internal.simd.Lanes.INT;
import static org.topoflock.internal.simd.Lanes.INTS;
import static org.topoflock.internal.simd.Lanes.ORIGIN;
import static org.topoflock.internal.simd.Lanes.WIDTH;

import java.util.stream.IntStream;
import jdk.incubator.vector.IntVector;

/**
 * Adds up the lanes of each entry for a block of jumpers at once, which is several times faster
 * than a reduction for each.
 */
final class LaneSums {
  /** An int holds the units of this many terms. */
  static final int MOST_TERMS = 255;

  /** After a jumper's entries comes the count of its terms. */
  static final int COUNT = LeadingVectors.ENTRIES * WIDTH;

  private static final int ROW = COUNT + WIDTH;
  private static final int[] LANE = IntStream.range(0, WIDTH).toArray();

  /** For each jumper, entry and lane, its units. */
  final int[] lanes = new int[ORIGIN + (WIDTH + 1) * ROW];

  private final int[] folded = new int[lanes.length];

  /** Units that were moved out of the lanes to make room, by entry and jumper. */
  private final long[] carried = new long[COUNT];

  static int offsetOf(int jumper) {
    return ORIGIN + jumper * ROW;
  }

  /**
   * Takes over a jumper's lanes. Their halves are added apart, because the whole would overflow.
   */
  void carry(int jumper) {
    for (int entry = 0; entry < COUNT; entry += WIDTH) {
      IntVector units = INT.cast(fromArray(INTS, lanes, offsetOf(jumper) + entry));
      carried[entry + jumper] +=
          ((long) units.lanewise(ASHR, 16).reduceLanes(ADD) << 16)
              + units.and(0xFFFF).reduceLanes(ADD);
    }
  }

  /** Writes a vector of each entry's units, with a lane for each jumper. */
  void total(int jumpers, float[] sums) {
    for (int half = WIDTH / 2; half > 0; half /= 2) {
      fold(half == WIDTH / 2 ? lanes : folded, half);
    }
    for (int entry = 0; entry < COUNT; entry += WIDTH) {
      FLOAT
          .cast(INT.cast(fromArray(INTS, folded, ORIGIN + entry)).convertShape(I2F, FLOATS, 0))
          .intoArray(sums, entry);
    }
    for (int jumper = 0; jumper < jumpers; jumper++) {
      if (folded[ORIGIN + COUNT + jumper] > MOST_TERMS) {
        totalWide(jumper, sums);
      }
    }
  }

  private void totalWide(int jumper, float[] sums) {
    carry(jumper);
    for (int at = jumper; at < COUNT; at += WIDTH) {
      sums[at] = (float) carried[at];
      carried[at] = 0;
    }
  }

  /**
   * Halves the rows. A lane takes its sum with the lane {@code half} away, from the upper row if
   * its number has that bit.
   */
  private void fold(int[] from, int half) {
    IntVector upper =
        INT.cast(INT.cast(fromArray(INTS, LANE, 0)).and(half).neg().lanewise(ASHR, 31));
    for (int at = ORIGIN; at < ORIGIN + half * ROW; at += WIDTH) {
      IntVector low =
          INT.cast(fromArray(INTS, from, at)).add(INT.cast(fromArray(INTS, from, at + half)));
      IntVector high =
          INT.cast(fromArray(INTS, from, at + half * ROW))
              .add(INT.cast(fromArray(INTS, from, at + half * ROW - half)));
      INT.cast(high.sub(low).and(upper).add(low)).intoArray(folded, at);
    }
  }
}
