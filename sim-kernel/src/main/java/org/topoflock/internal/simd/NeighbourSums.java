package org.topoflock.internal.simd;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.IntVector.broadcast;
import static jdk.incubator.vector.IntVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static org.topoflock.internal.arithmetic.Portable.MIXED_BASE;
import static org.topoflock.internal.arithmetic.Portable.SQUARE_BASE;
import static org.topoflock.internal.simd.Lanes.FLOAT;
import static org.topoflock.internal.simd.Lanes.FLOATS;
import static org.topoflock.internal.simd.Lanes.INT;
import static org.topoflock.internal.simd.Lanes.INTS;
import static org.topoflock.internal.simd.Lanes.QW;
import static org.topoflock.internal.simd.Lanes.QX;
import static org.topoflock.internal.simd.Lanes.QY;
import static org.topoflock.internal.simd.Lanes.QZ;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/** Σ q qᵀ over the particles inside each jumper's ball, for one vector of jumpers. */
final class NeighbourSums {
  /** The candidates that are added in one call: one for each bit of a long. */
  private static final int ADDED_AT_ONCE = Long.SIZE;

  /**
   * The candidates by which the test keeps ahead: enough that the sum need not wait for its result,
   * and so few that the blocks are still in the nearest cache.
   */
  private static final int LEAD = 16;

  private final Candidates candidates;
  private final BallTest test;
  private final LaneSums sums = new LaneSums();

  NeighbourSums(Candidates candidates, BallTest test) {
    this.candidates = candidates;
    this.test = test;
  }

  /** Writes a vector of each entry's units, for the jumpers that the test has begun on. */
  void sum(int[] state, int jumpers, float[] units) {
    int next = 0;
    for (int lane = 0; lane < jumpers; ) {
      int last = candidates.end(lane);
      int end = Math.min(last, next + ADDED_AT_ONCE);
      test.settle(state, end + LEAD);
      add(state, next, test.occupiedAmong(next, end), lane);
      if (end < last) {
        sums.carry(lane);
      } else {
        lane++;
      }
      next = end;
    }
    sums.total(jumpers, units);
  }

  /**
   * The vector twin of {@link Portable#units}, for the candidates whose bits are set.
   *
   * @param first the candidate of the lowest bit
   */
  private void add(int[] state, int first, long bits, int lane) {
    int count = Long.bitCount(bits);
    int out = LaneSums.offsetOf(lane);
    FloatVector square = FLOAT.cast(broadcast(FLOATS, SQUARE_BASE));
    FloatVector mixed = FLOAT.cast(broadcast(FLOATS, MIXED_BASE));
    // Every block adds the bits of a base, so each sum starts that much below zero.
    IntVector ww = INT.cast(broadcast(INTS, -count * Float.floatToRawIntBits(SQUARE_BASE)));
    IntVector wx = INT.cast(broadcast(INTS, -count * Float.floatToRawIntBits(MIXED_BASE)));
    IntVector wy = wx;
    IntVector wz = wx;
    IntVector xx = ww;
    IntVector xy = wx;
    IntVector xz = wx;
    IntVector yy = ww;
    IntVector yz = wx;
    IntVector zz = ww;
    int[] list = candidates.list();
    int[] results = test.inside;
    long left = bits;
    for (int term = 0; term < count; term++) {
      int i = first + Long.numberOfTrailingZeros(left);
      left &= left - 1;
      int at = Lanes.blockOf(list[i]);
      // One shift moves this block's bit to the top, and the other spreads it over the lane.
      IntVector inside =
          INT.cast(fromArray(INTS, results, BallTest.offsetOf(i)))
              .lanewise(LSHL, ~i)
              .lanewise(ASHR, 31);
      FloatVector w =
          FLOAT.cast(inside.and(INT.cast(fromArray(INTS, state, at + QW))).reinterpretAsFloats());
      FloatVector x =
          FLOAT.cast(inside.and(INT.cast(fromArray(INTS, state, at + QX))).reinterpretAsFloats());
      FloatVector y =
          FLOAT.cast(inside.and(INT.cast(fromArray(INTS, state, at + QY))).reinterpretAsFloats());
      FloatVector z =
          FLOAT.cast(inside.and(INT.cast(fromArray(INTS, state, at + QZ))).reinterpretAsFloats());
      ww = INT.cast(ww).add(INT.cast(w.fma(w, square).reinterpretAsInts()));
      wx = INT.cast(wx).add(INT.cast(w.fma(x, mixed).reinterpretAsInts()));
      wy = INT.cast(wy).add(INT.cast(w.fma(y, mixed).reinterpretAsInts()));
      wz = INT.cast(wz).add(INT.cast(w.fma(z, mixed).reinterpretAsInts()));
      xx = INT.cast(xx).add(INT.cast(x.fma(x, square).reinterpretAsInts()));
      xy = INT.cast(xy).add(INT.cast(x.fma(y, mixed).reinterpretAsInts()));
      xz = INT.cast(xz).add(INT.cast(x.fma(z, mixed).reinterpretAsInts()));
      yy = INT.cast(yy).add(INT.cast(y.fma(y, square).reinterpretAsInts()));
      yz = INT.cast(yz).add(INT.cast(y.fma(z, mixed).reinterpretAsInts()));
      zz = INT.cast(zz).add(INT.cast(z.fma(z, square).reinterpretAsInts()));
    }
    int[] lanes = sums.lanes;
    INT.cast(ww).intoArray(lanes, out + LeadingVectors.WW);
    INT.cast(wx).intoArray(lanes, out + LeadingVectors.WX);
    INT.cast(wy).intoArray(lanes, out + LeadingVectors.WY);
    INT.cast(wz).intoArray(lanes, out + LeadingVectors.WZ);
    INT.cast(xx).intoArray(lanes, out + LeadingVectors.XX);
    INT.cast(xy).intoArray(lanes, out + LeadingVectors.XY);
    INT.cast(xz).intoArray(lanes, out + LeadingVectors.XZ);
    INT.cast(yy).intoArray(lanes, out + LeadingVectors.YY);
    INT.cast(yz).intoArray(lanes, out + LeadingVectors.YZ);
    INT.cast(zz).intoArray(lanes, out + LeadingVectors.ZZ);
  }
}
