package org.topoflock.internal.simd;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.IntVector.broadcast;
import static jdk.incubator.vector.IntVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LT;
import static org.topoflock.internal.arithmetic.Portable.MIXED_BASE;
import static org.topoflock.internal.arithmetic.Portable.SQUARE_BASE;
import static org.topoflock.internal.simd.LaneSums.MOST_TERMS;
import static org.topoflock.internal.simd.Lanes.BLOCK;
import static org.topoflock.internal.simd.Lanes.FLOAT;
import static org.topoflock.internal.simd.Lanes.FLOATS;
import static org.topoflock.internal.simd.Lanes.INT;
import static org.topoflock.internal.simd.Lanes.INTS;
import static org.topoflock.internal.simd.Lanes.ORIGIN;
import static org.topoflock.internal.simd.Lanes.QW;
import static org.topoflock.internal.simd.Lanes.QX;
import static org.topoflock.internal.simd.Lanes.QY;
import static org.topoflock.internal.simd.Lanes.QZ;
import static org.topoflock.internal.simd.Lanes.WIDTH;
import static org.topoflock.internal.simd.Lanes.X;
import static org.topoflock.internal.simd.Lanes.Y;
import static org.topoflock.internal.simd.Lanes.Z;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import org.topoflock.internal.arithmetic.Flight;

/**
 * Two loops, so that each fits in 16 vector registers. The second skips the blocks with nobody
 * inside.
 */
final class SplitScan extends BallScan {

  /** For each block of a scan, all bits set in the lanes that are inside the ball. */
  private final int[] masks = new int[(MOST_TERMS + 1) * WIDTH];

  /** The places in the list of the blocks that have anybody inside. */
  private final int[] kept = new int[MOST_TERMS + 1];

  SplitScan(Flight flight, LaneSums sums) {
    super(flight, sums);
  }

  @Override
  void scan(
      int[] state,
      int[] blocks,
      int from,
      int to,
      int atX,
      int atY,
      int atZ,
      float travel,
      int out) {
    add(state, blocks, keep(state, blocks, from, to, atX, atY, atZ, travel, out), out);
  }

  /**
   * The vector twin of {@link Portable#beyondBall}, whose sign bit masks each particle. Returns the
   * number of blocks kept.
   */
  private int keep(
      int[] state,
      int[] blocks,
      int from,
      int to,
      int atX,
      int atY,
      int atZ,
      float travel,
      int out) {
    IntVector centreX = INT.cast(broadcast(INTS, atX));
    IntVector centreY = INT.cast(broadcast(INTS, atY));
    IntVector centreZ = INT.cast(broadcast(INTS, atZ));
    FloatVector perX = FLOAT.cast(broadcast(FLOATS, unitX));
    FloatVector perY = FLOAT.cast(broadcast(FLOATS, unitY));
    FloatVector perZ = FLOAT.cast(broadcast(FLOATS, unitZ));
    FloatVector twice = FLOAT.cast(broadcast(FLOATS, 2f * travel));
    FloatVector back = FLOAT.cast(broadcast(FLOATS, -travel));
    FloatVector limit = FLOAT.cast(broadcast(FLOATS, -1f));
    // After a carry the count starts above MOST_TERMS, so that the carry is added.
    IntVector count = INT.cast(broadcast(INTS, from));
    int[] inBall = masks;
    int[] places = kept;
    int next = 0;
    for (int i = from; i < to; i++) {
      int at = ORIGIN + (blocks[i] & BLOCK_BITS) * BLOCK;
      FloatVector w = FLOAT.cast(INT.cast(fromArray(INTS, state, at + QW)).reinterpretAsFloats());
      FloatVector x = FLOAT.cast(INT.cast(fromArray(INTS, state, at + QX)).reinterpretAsFloats());
      FloatVector y = FLOAT.cast(INT.cast(fromArray(INTS, state, at + QY)).reinterpretAsFloats());
      FloatVector z = FLOAT.cast(INT.cast(fromArray(INTS, state, at + QZ)).reinterpretAsFloats());
      FloatVector ty = y.mul(twice);
      FloatVector tz = z.mul(twice);
      FloatVector dx =
          ty.fma(
              y,
              tz.fma(
                  z,
                  FLOAT
                      .cast(
                          centreX
                              .sub(INT.cast(fromArray(INTS, state, at + X)))
                              .convertShape(I2F, FLOATS, 0))
                      .fma(perX, back)));
      FloatVector dy =
          ty.fma(
              x,
              tz.fma(
                  w,
                  FLOAT
                      .cast(
                          INT.cast(fromArray(INTS, state, at + Y))
                              .sub(centreY)
                              .convertShape(I2F, FLOATS, 0))
                      .mul(perY)));
      FloatVector dz =
          ty.neg()
              .fma(
                  w,
                  tz.fma(
                      x,
                      FLOAT
                          .cast(
                              INT.cast(fromArray(INTS, state, at + Z))
                                  .sub(centreZ)
                                  .convertShape(I2F, FLOATS, 0))
                          .mul(perZ)));
      IntVector beyond = INT.cast(dx.fma(dx, dy.fma(dy, dz.fma(dz, limit))).reinterpretAsInts());
      IntVector inside = beyond.lanewise(ASHR, 31);
      count = INT.cast(count).sub(inside);
      inside.intoArray(inBall, (i & MOST_TERMS) * WIDTH);
      places[next & MOST_TERMS] = i;
      next += beyond.compare(LT, 0).anyTrue() ? 1 : 0;
    }
    INT.cast(count).intoArray(sums.lanes, out + LaneSums.COUNT);
    return next;
  }

  /** The vector twin of {@link Portable#units}. */
  private void add(int[] state, int[] blocks, int count, int out) {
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
    int[] inBall = masks;
    int[] places = kept;
    for (int i = 0; i < count; i++) {
      int at = ORIGIN + (blocks[places[i]] & BLOCK_BITS) * BLOCK;
      IntVector inside = INT.cast(fromArray(INTS, inBall, (places[i] & MOST_TERMS) * WIDTH));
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
