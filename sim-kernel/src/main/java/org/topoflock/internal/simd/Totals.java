package org.topoflock.internal.simd;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.IntVector.broadcast;
import static jdk.incubator.vector.IntVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2F;
import static org.topoflock.internal.arithmetic.Portable.SQUARE_BASE;
import static org.topoflock.internal.simd.LaneSums.LENGTH;
import static org.topoflock.internal.simd.LaneSums.TERMS;
import static org.topoflock.internal.simd.Lanes.FLOAT;
import static org.topoflock.internal.simd.Lanes.FLOATS;
import static org.topoflock.internal.simd.Lanes.GROUP;
import static org.topoflock.internal.simd.Lanes.INT;
import static org.topoflock.internal.simd.Lanes.INTS;
import static org.topoflock.internal.simd.Lanes.LANE;
import static org.topoflock.internal.simd.Lanes.SHIFT;
import static org.topoflock.internal.simd.Lanes.WIDTH;
import static org.topoflock.internal.simd.LeadingVectors.ENTRIES;
import static org.topoflock.internal.simd.Workspace.BALL;
import static org.topoflock.internal.simd.Workspace.SUMS;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;

/**
 * Adds up the {@link LaneSums} of a group's balls, a vector of balls at a time, which is several
 * times faster than a reduction for each.
 */
final class Totals {
  /** With no more terms in a lane, a total fits in 32 bits. A sum of squares needs them all. */
  private static final int MOST_TERMS = 511 / WIDTH;

  /** For each distance, the shuffle that swaps the lanes so far apart. */
  private static final List<VectorShuffle<Integer>> SWAPS =
      IntStream.range(0, WIDTH)
          .mapToObj(apart -> INTS.shuffleFromOp(lane -> lane ^ apart))
          .toList();

  @SuppressWarnings("unchecked") // getClass erases the type of the lanes.
  private static final Class<? extends VectorShuffle<Integer>> SHUFFLE =
      (Class<? extends VectorShuffle<Integer>>) SWAPS.get(0).getClass();

  @SuppressWarnings("unchecked") // Likewise.
  private static final Class<? extends VectorMask<Integer>> MASK =
      (Class<? extends VectorMask<Integer>>) INTS.maskAll(true).getClass();

  private final Workspace workspace;
  private final LaneSums sums;
  private final float[] units;
  private final Stages stages = new Stages(this::relieveLarge, this::foldAll, this::convert);
  private int firstBall;

  /** The balls of the group whose high bits were carried out. */
  private final BitSet large = new BitSet(GROUP);

  /** Totals go to the matrices of the given solver. */
  Totals(Workspace workspace, LaneSums sums, LeadingVectors leading) {
    this.workspace = workspace;
    this.sums = sums;
    units = leading.matrix;
  }

  /** Takes the totals of a group's balls, and leaves those empty. */
  void take(int group, int balls) {
    firstBall = group * GROUP;
    stages.run(balls);
    for (int ball = large.nextSetBit(0); ball >= 0; ball = large.nextSetBit(ball + 1)) {
      sums.addCarried(firstBall + ball, units, ENTRIES * (ball & -WIDTH) + ball % WIDTH);
    }
    large.clear();
  }

  private void relieveLarge(int balls) {
    int[] work = workspace.memory;
    int first = Workspace.ballAt(firstBall) + SUMS + TERMS;
    for (int ball = 0; ball < balls; ball++) {
      if (work[first + ball * BALL] > MOST_TERMS) {
        sums.carry(firstBall + ball);
        large.set(ball);
      }
    }
  }

  private void foldAll(int balls) {
    for (int half = WIDTH / 2; half > 0; half /= 2) {
      fold(balls, half);
    }
  }

  /**
   * Halves the balls that hold a vector's sums. Each lane gets its sum with the lane {@code half}
   * away: from a ball of the upper half if the lane's number has that bit, and otherwise from one
   * of the lower half. So after the last fold, lane k of the first ball holds the whole of ball k.
   */
  private void fold(int balls, int half) {
    VectorShuffle<Integer> swap = SHUFFLE.cast(SWAPS.get(half));
    VectorMask<Integer> upper = MASK.cast(INT.cast(fromArray(INTS, LANE, 0)).and(half).eq(half));
    IntVector zero = INT.cast(broadcast(INTS, 0));
    int[] work = workspace.memory;
    int first = Workspace.ballAt(firstBall) + SUMS;
    for (int pair = 0; pair < (Lanes.padded(balls) >> SHIFT) * half; pair++) {
      // The lower ball: its vector's first, plus its place in the lower half.
      int ball =
          ((pair & -half) << Integer.numberOfTrailingZeros(WIDTH / half)) + (pair & (half - 1));
      int lower = Lanes.bounded(first + ball * BALL);
      int higher = Lanes.bounded(lower + half * BALL);
      for (int at = 0; at < LENGTH; at += WIDTH) {
        IntVector low = INT.cast(fromArray(INTS, work, lower + at));
        IntVector high = INT.cast(fromArray(INTS, work, higher + at));
        INT.cast(INT.cast(high.blend(low, upper).rearrange(swap)).add(low.blend(high, upper)))
            .intoArray(work, lower + at);
        zero.intoArray(work, higher + at);
      }
    }
  }

  /** Takes the bases out. The halves of a total are converted apart, since it may be unsigned. */
  private void convert(int balls) {
    IntVector zero = INT.cast(broadcast(INTS, 0));
    int[] work = workspace.memory;
    for (int ball = 0; ball < balls; ball += WIDTH) {
      int at = Lanes.bounded(Workspace.ballAt(firstBall + ball) + SUMS);
      IntVector terms = INT.cast(fromArray(INTS, work, at + TERMS));
      for (int entry = 0; entry < ENTRIES; entry++) {
        float base = LeadingVectors.baseOf(entry);
        IntVector total =
            INT.cast(
                INT.cast(fromArray(INTS, work, at + entry * WIDTH))
                    .sub(INT.cast(terms).mul(Float.floatToRawIntBits(base))));
        IntVector high = INT.cast(total.lanewise(ASHR, 16).and(base == SQUARE_BASE ? 0xFFFF : -1));
        FloatVector low = FLOAT.cast(INT.cast(total.and(0xFFFF)).convertShape(I2F, FLOATS, 0));
        FLOAT
            .cast(
                FLOAT
                    .cast(high.convertShape(I2F, FLOATS, 0))
                    .fma(FLOAT.cast(broadcast(FLOATS, 0x1p16f)), low))
            .intoArray(units, ENTRIES * ball + entry * WIDTH);
        zero.intoArray(work, at + entry * WIDTH);
      }
      zero.intoArray(work, at + TERMS);
    }
  }
}
