package org.topoflock.internal.simd;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.IntVector.broadcast;
import static jdk.incubator.vector.IntVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.ASHR;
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
import static org.topoflock.internal.simd.Lanes.WIDTH;
import static org.topoflock.internal.simd.LeadingVectors.ENTRIES;
import static org.topoflock.internal.simd.LeadingVectors.WW;
import static org.topoflock.internal.simd.LeadingVectors.WX;
import static org.topoflock.internal.simd.LeadingVectors.WY;
import static org.topoflock.internal.simd.LeadingVectors.WZ;
import static org.topoflock.internal.simd.LeadingVectors.XX;
import static org.topoflock.internal.simd.LeadingVectors.XY;
import static org.topoflock.internal.simd.LeadingVectors.XZ;
import static org.topoflock.internal.simd.LeadingVectors.YY;
import static org.topoflock.internal.simd.LeadingVectors.YZ;
import static org.topoflock.internal.simd.LeadingVectors.ZZ;
import static org.topoflock.internal.simd.ReadAhead.STRIDE;
import static org.topoflock.internal.simd.Workspace.BALL_OF;
import static org.topoflock.internal.simd.Workspace.BLOCK_OF;
import static org.topoflock.internal.simd.Workspace.RESULTS;
import static org.topoflock.internal.simd.Workspace.SUMS;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import org.topoflock.internal.arithmetic.Portable;

/**
 * Σ q qᵀ in each open ball, in units and lane by lane. A ball has a vector for each entry, and one
 * that counts the terms. Every term also adds the bits of its base, which that count takes out
 * again.
 */
final class LaneSums {
  static final int TERMS = ENTRIES * WIDTH;
  static final int LENGTH = TERMS + WIDTH;

  /** A lane holds 255 terms. It is relieved once it has this many, so another batch always fits. */
  private static final int CROWDED = 128;

  /** The count of a ball that has been relieved. The bits of so many bases add up to zero. */
  private static final int RELIEVED = 1024;

  /** The bits of a lane that stay in it when it is relieved. */
  private static final int LOW_BITS = 16;

  private final Workspace workspace;
  private final ReadAhead readAhead;

  /** The sums of the bits that were carried out of the lanes, by ball and entry. */
  private final long[] carried;

  /** The bits that were set in any count of the last batch. */
  private final int[] counted = new int[WIDTH];

  LaneSums(Workspace workspace, ReadAhead readAhead, int balls) {
    this.readAhead = readAhead;
    this.workspace = workspace;
    carried = new long[ENTRIES * balls];
  }

  /** Adds the candidates of a tested batch whose bits are set. The lowest bit is the first's. */
  void add(int[] state, long bits) {
    addTerms(state, bits);
    if ((counted[0] & CROWDED) != 0) {
      for (long left = bits; left != 0; left &= left - 1) {
        int at = workspace.memory[BALL_OF + Long.numberOfTrailingZeros(left)];
        if ((workspace.memory[at + SUMS + TERMS] & CROWDED) != 0) {
          carry(Workspace.ballOf(at));
        }
      }
    }
  }

  /** Moves what was carried from a ball to the totals of its lanes, which lie a vector apart. */
  void addCarried(int ball, float[] units, int at) {
    for (int entry = 0; entry < ENTRIES; entry++) {
      units[at + entry * WIDTH] =
          (float)
              ((carried[ball * ENTRIES + entry] << LOW_BITS) + (long) units[at + entry * WIDTH]);
      carried[ball * ENTRIES + entry] = 0;
    }
  }

  /** The vector twin of {@link Portable#units}. */
  private void addTerms(int[] state, long bits) {
    FloatVector square = FLOAT.cast(broadcast(FLOATS, SQUARE_BASE));
    FloatVector mixed = FLOAT.cast(broadcast(FLOATS, MIXED_BASE));
    IntVector one = INT.cast(broadcast(INTS, 1));
    IntVector anyTerms = one;
    int[] work = workspace.memory;
    int count = Long.bitCount(bits);
    int ahead = readAhead.take(count);
    int seen = 0;
    long left = bits;
    for (int next = ahead; next < ahead + count * STRIDE; next += STRIDE) {
      seen |= state[next];
      int i = Long.numberOfTrailingZeros(left) & (Workspace.BATCH - 1);
      left &= left - 1;
      int at = Lanes.blockBefore(work[i + BLOCK_OF]);
      int out = Lanes.bounded(work[i + BALL_OF]) + SUMS;
      IntVector inside = INT.cast(fromArray(INTS, work, RESULTS + i * WIDTH)).lanewise(ASHR, 31);
      FloatVector w =
          FLOAT.cast(inside.and(INT.cast(fromArray(INTS, state, at + QW))).reinterpretAsFloats());
      FloatVector x =
          FLOAT.cast(inside.and(INT.cast(fromArray(INTS, state, at + QX))).reinterpretAsFloats());
      FloatVector y =
          FLOAT.cast(inside.and(INT.cast(fromArray(INTS, state, at + QY))).reinterpretAsFloats());
      FloatVector z =
          FLOAT.cast(inside.and(INT.cast(fromArray(INTS, state, at + QZ))).reinterpretAsFloats());
      IntVector terms = INT.cast(one.add(INT.cast(fromArray(INTS, work, out + TERMS))));
      terms.intoArray(work, out + TERMS);
      anyTerms = terms.or(INT.cast(anyTerms));
      INT.cast(
              INT.cast(w.fma(w, square).reinterpretAsInts())
                  .add(INT.cast(fromArray(INTS, work, out + WW))))
          .intoArray(work, out + WW);
      INT.cast(
              INT.cast(w.fma(x, mixed).reinterpretAsInts())
                  .add(INT.cast(fromArray(INTS, work, out + WX))))
          .intoArray(work, out + WX);
      INT.cast(
              INT.cast(w.fma(y, mixed).reinterpretAsInts())
                  .add(INT.cast(fromArray(INTS, work, out + WY))))
          .intoArray(work, out + WY);
      INT.cast(
              INT.cast(w.fma(z, mixed).reinterpretAsInts())
                  .add(INT.cast(fromArray(INTS, work, out + WZ))))
          .intoArray(work, out + WZ);
      INT.cast(
              INT.cast(x.fma(x, square).reinterpretAsInts())
                  .add(INT.cast(fromArray(INTS, work, out + XX))))
          .intoArray(work, out + XX);
      INT.cast(
              INT.cast(x.fma(y, mixed).reinterpretAsInts())
                  .add(INT.cast(fromArray(INTS, work, out + XY))))
          .intoArray(work, out + XY);
      INT.cast(
              INT.cast(x.fma(z, mixed).reinterpretAsInts())
                  .add(INT.cast(fromArray(INTS, work, out + XZ))))
          .intoArray(work, out + XZ);
      INT.cast(
              INT.cast(y.fma(y, square).reinterpretAsInts())
                  .add(INT.cast(fromArray(INTS, work, out + YY))))
          .intoArray(work, out + YY);
      INT.cast(
              INT.cast(y.fma(z, mixed).reinterpretAsInts())
                  .add(INT.cast(fromArray(INTS, work, out + YZ))))
          .intoArray(work, out + YZ);
      INT.cast(
              INT.cast(z.fma(z, square).reinterpretAsInts())
                  .add(INT.cast(fromArray(INTS, work, out + ZZ))))
          .intoArray(work, out + ZZ);
    }
    readAhead.seen[0] |= seen;
    INT.cast(anyTerms).intoArray(counted, 0);
  }

  /** Relieves a ball's lanes of their high bits. A float holds the total of the rest exactly. */
  void carry(int ball) {
    int[] work = workspace.memory;
    int at = Lanes.bounded(Workspace.ballAt(ball) + SUMS);
    int terms = work[at + TERMS];
    for (int entry = 0; entry < ENTRIES; entry++) {
      IntVector units =
          INT.cast(fromArray(INTS, work, at + entry * WIDTH))
              .sub(terms * Float.floatToRawIntBits(LeadingVectors.baseOf(entry)));
      carried[ball * ENTRIES + entry] += units.lanewise(ASHR, LOW_BITS).reduceLanes(ADD);
      INT.cast(units.and((1 << LOW_BITS) - 1)).intoArray(work, at + entry * WIDTH);
    }
    INT.cast(broadcast(INTS, RELIEVED)).intoArray(work, at + TERMS);
  }
}
