package org.topoflock.internal.simd;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.IntVector.broadcast;
import static jdk.incubator.vector.IntVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static org.topoflock.internal.arithmetic.Portable.ROUNDER;
import static org.topoflock.internal.simd.Lanes.BLOCK;
import static org.topoflock.internal.simd.Lanes.FLOAT;
import static org.topoflock.internal.simd.Lanes.FLOATS;
import static org.topoflock.internal.simd.Lanes.INT;
import static org.topoflock.internal.simd.Lanes.INTS;
import static org.topoflock.internal.simd.Lanes.QW;
import static org.topoflock.internal.simd.Lanes.QX;
import static org.topoflock.internal.simd.Lanes.QY;
import static org.topoflock.internal.simd.Lanes.QZ;
import static org.topoflock.internal.simd.Lanes.ROUNDER_BITS;
import static org.topoflock.internal.simd.Lanes.X;
import static org.topoflock.internal.simd.Lanes.Y;
import static org.topoflock.internal.simd.Lanes.Z;

import jdk.incubator.vector.FloatVector;
import org.topoflock.internal.arithmetic.Flight;

/** {@link Portable#flown} for blocks of particles. */
final class Anchors {
  /** The pitch of blocks that hold positions alone. */
  static final int PLACES = 3 * Lanes.WIDTH;

  private Anchors() {}

  /**
   * Writes where the particles of some blocks are after so many steps. The target has blocks of its
   * own pitch, and may be the source.
   */
  static void fly(
      int[] source,
      int from,
      int blocks,
      Flight flight,
      int steps,
      int[] target,
      int to,
      int pitch) {
    FloatVector reachX = FLOAT.cast(broadcast(FLOATS, (float) steps * flight.x().stride()));
    FloatVector reachY = FLOAT.cast(broadcast(FLOATS, (float) steps * flight.y().stride()));
    FloatVector reachZ = FLOAT.cast(broadcast(FLOATS, (float) steps * flight.z().stride()));
    int shiftX = Integer.numberOfTrailingZeros(flight.x().grain());
    int shiftY = Integer.numberOfTrailingZeros(flight.y().grain());
    int shiftZ = Integer.numberOfTrailingZeros(flight.z().grain());
    FloatVector rounder = FLOAT.cast(broadcast(FLOATS, ROUNDER));
    for (int block = 0; block < blocks; block++) {
      int at = Lanes.blockBefore(from + (block + 1) * BLOCK);
      int out = Lanes.blockBefore(to + block * pitch + BLOCK);
      FloatVector w = FLOAT.cast(INT.cast(fromArray(INTS, source, at + QW)).reinterpretAsFloats());
      FloatVector x = FLOAT.cast(INT.cast(fromArray(INTS, source, at + QX)).reinterpretAsFloats());
      FloatVector y = FLOAT.cast(INT.cast(fromArray(INTS, source, at + QY)).reinterpretAsFloats());
      FloatVector z = FLOAT.cast(INT.cast(fromArray(INTS, source, at + QZ)).reinterpretAsFloats());
      FloatVector flownX =
          y.fma(y, z.mul(z))
              .fma(FLOAT.cast(broadcast(FLOATS, -2f)), FLOAT.cast(broadcast(FLOATS, 1f)))
              .fma(reachX, rounder);
      FloatVector flownY = x.fma(y, w.mul(z)).mul(2f).fma(reachY, rounder);
      FloatVector flownZ = x.fma(z, w.mul(y).neg()).mul(2f).fma(reachZ, rounder);
      INT.cast(
              INT.cast(flownX.reinterpretAsInts())
                  .sub(ROUNDER_BITS)
                  .lanewise(LSHL, shiftX)
                  .add(INT.cast(fromArray(INTS, source, at + X))))
          .intoArray(target, out + X);
      INT.cast(
              INT.cast(flownY.reinterpretAsInts())
                  .sub(ROUNDER_BITS)
                  .lanewise(LSHL, shiftY)
                  .add(INT.cast(fromArray(INTS, source, at + Y))))
          .intoArray(target, out + Y);
      INT.cast(
              INT.cast(flownZ.reinterpretAsInts())
                  .sub(ROUNDER_BITS)
                  .lanewise(LSHL, shiftZ)
                  .add(INT.cast(fromArray(INTS, source, at + Z))))
          .intoArray(target, out + Z);
    }
  }
}
