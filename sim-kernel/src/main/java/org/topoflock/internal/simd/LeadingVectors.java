package org.topoflock.internal.simd;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.IntVector.broadcast;
import static jdk.incubator.vector.IntVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static org.topoflock.internal.arithmetic.Portable.MIXED_BASE;
import static org.topoflock.internal.arithmetic.Portable.SQUARE_BASE;
import static org.topoflock.internal.arithmetic.Portable.TERM_UNIT;
import static org.topoflock.internal.simd.Lanes.FLOAT;
import static org.topoflock.internal.simd.Lanes.FLOATS;
import static org.topoflock.internal.simd.Lanes.INT;
import static org.topoflock.internal.simd.Lanes.INTS;
import static org.topoflock.internal.simd.Lanes.QW;
import static org.topoflock.internal.simd.Lanes.WIDTH;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import org.topoflock.internal.arithmetic.Portable;

/**
 * The leading eigenvectors of a block of symmetric 4×4 matrices, one in each lane, as {@link
 * Portable#jump} finds them. A block holds the upper triangle, row by row.
 */
final class LeadingVectors {
  static final int ENTRIES = 10;

  // Where each entry starts within a block.
  static final int WW = 0;
  static final int WX = WIDTH;
  static final int WY = 2 * WIDTH;
  static final int WZ = 3 * WIDTH;
  static final int XX = 4 * WIDTH;
  static final int XY = 5 * WIDTH;
  static final int XZ = 6 * WIDTH;
  static final int YY = 7 * WIDTH;
  static final int YZ = 8 * WIDTH;
  static final int ZZ = 9 * WIDTH;

  private static final int[] ROW = {0, 0, 0, 0, 1, 1, 1, 2, 2, 3};
  private static final int[] COLUMN = {0, 1, 2, 3, 1, 2, 3, 2, 3, 3};

  /** For each row and column, where the entry is in a block. */
  private static final int[] ENTRY = {
    WW, WX, WY, WZ, WX, XX, XY, XZ, WY, XY, YY, YZ, WZ, XZ, YZ, ZZ
  };

  private static final int EXPONENT = 0x7f800000;

  private final float[] matrix = new float[ENTRIES * WIDTH];
  private final float[] square = new float[ENTRIES * WIDTH];

  /** All bits are set in the lanes that are still being squared. */
  private final int[] unsettled = new int[WIDTH];

  static float baseOf(int entry) {
    return ROW[entry] == COLUMN[entry] ? SQUARE_BASE : MIXED_BASE;
  }

  /**
   * Writes the four parts of each eigenvector, not yet of unit length. The jumpers' own block is
   * needed because each gets back the rounding error of its own term.
   */
  void solve(float[] sums, int[] own, int ownAt, float[] vectors) {
    fill(sums, own, ownAt);
    INT.cast(broadcast(INTS, -1)).intoArray(unsettled, 0);
    for (int round = 0; round < Portable.MOST_SQUARINGS; round++) {
      square();
      if (rescale()) {
        break;
      }
    }
    FLOAT.cast(broadcast(FLOATS, -1f)).intoArray(square, 0);
    for (int column = 0; column < 4; column++) {
      keepIfLongest(column, vectors);
    }
  }

  /** The vector twin of {@link Portable#entry}. */
  private void fill(float[] sums, int[] own, int ownAt) {
    for (int entry = 0; entry < ENTRIES; entry++) {
      FloatVector a =
          FLOAT.cast(
              INT.cast(fromArray(INTS, own, ownAt + QW + ROW[entry] * WIDTH))
                  .reinterpretAsFloats());
      FloatVector b =
          FLOAT.cast(
              INT.cast(fromArray(INTS, own, ownAt + QW + COLUMN[entry] * WIDTH))
                  .reinterpretAsFloats());
      FloatVector base = FLOAT.cast(broadcast(FLOATS, baseOf(entry)));
      FloatVector lessRounded = base.sub(a.fma(b, base));
      FLOAT
          .cast(fromArray(FLOATS, sums, entry * WIDTH))
          .fma(FLOAT.cast(broadcast(FLOATS, TERM_UNIT)), a.fma(b, lessRounded))
          .intoArray(matrix, entry * WIDTH);
    }
  }

  private void square() {
    FloatVector ww = FLOAT.cast(fromArray(FLOATS, matrix, WW));
    FloatVector wx = FLOAT.cast(fromArray(FLOATS, matrix, WX));
    FloatVector wy = FLOAT.cast(fromArray(FLOATS, matrix, WY));
    FloatVector wz = FLOAT.cast(fromArray(FLOATS, matrix, WZ));
    FloatVector xx = FLOAT.cast(fromArray(FLOATS, matrix, XX));
    FloatVector xy = FLOAT.cast(fromArray(FLOATS, matrix, XY));
    FloatVector xz = FLOAT.cast(fromArray(FLOATS, matrix, XZ));
    FloatVector yy = FLOAT.cast(fromArray(FLOATS, matrix, YY));
    FloatVector yz = FLOAT.cast(fromArray(FLOATS, matrix, YZ));
    FloatVector zz = FLOAT.cast(fromArray(FLOATS, matrix, ZZ));
    FLOAT.cast(ww.fma(ww, wx.fma(wx, wy.fma(wy, wz.mul(wz))))).intoArray(square, WW);
    FLOAT.cast(ww.fma(wx, wx.fma(xx, wy.fma(xy, wz.mul(xz))))).intoArray(square, WX);
    FLOAT.cast(ww.fma(wy, wx.fma(xy, wy.fma(yy, wz.mul(yz))))).intoArray(square, WY);
    FLOAT.cast(ww.fma(wz, wx.fma(xz, wy.fma(yz, wz.mul(zz))))).intoArray(square, WZ);
    FLOAT.cast(wx.fma(wx, xx.fma(xx, xy.fma(xy, xz.mul(xz))))).intoArray(square, XX);
    FLOAT.cast(wx.fma(wy, xx.fma(xy, xy.fma(yy, xz.mul(yz))))).intoArray(square, XY);
    FLOAT.cast(wx.fma(wz, xx.fma(xz, xy.fma(yz, xz.mul(zz))))).intoArray(square, XZ);
    FLOAT.cast(wy.fma(wy, xy.fma(xy, yy.fma(yy, yz.mul(yz))))).intoArray(square, YY);
    FLOAT.cast(wy.fma(wz, xy.fma(xz, yy.fma(yz, yz.mul(zz))))).intoArray(square, YZ);
    FLOAT.cast(wz.fma(wz, xz.fma(xz, yz.fma(yz, zz.mul(zz))))).intoArray(square, ZZ);
  }

  /**
   * Replaces the unsettled matrices by their scaled squares, and tells whether all have now
   * settled.
   */
  private boolean rescale() {
    FloatVector before =
        FLOAT
            .cast(fromArray(FLOATS, matrix, WW))
            .add(FLOAT.cast(fromArray(FLOATS, matrix, XX)))
            .add(FLOAT.cast(fromArray(FLOATS, matrix, YY)))
            .add(FLOAT.cast(fromArray(FLOATS, matrix, ZZ)));
    FloatVector after =
        FLOAT
            .cast(fromArray(FLOATS, square, WW))
            .add(FLOAT.cast(fromArray(FLOATS, square, XX)))
            .add(FLOAT.cast(fromArray(FLOATS, square, YY)))
            .add(FLOAT.cast(fromArray(FLOATS, square, ZZ)));
    FloatVector scale =
        FLOAT.cast(
            INT.cast(broadcast(INTS, EXPONENT - (2 << 23)))
                .sub(INT.cast(after.reinterpretAsInts()).and(EXPONENT))
                .reinterpretAsFloats());
    IntVector changing = INT.cast(fromArray(INTS, unsettled, 0));
    IntVector keeping = INT.cast(INT.cast(broadcast(INTS, -1)).sub(changing));
    for (int entry = 0; entry < ENTRIES * WIDTH; entry += WIDTH) {
      FLOAT
          .cast(
              INT.cast(FLOAT.cast(fromArray(FLOATS, square, entry)).mul(scale).reinterpretAsInts())
                  .and(changing)
                  .or(
                      INT.cast(FLOAT.cast(fromArray(FLOATS, matrix, entry)).reinterpretAsInts())
                          .and(keeping))
                  .reinterpretAsFloats())
          .intoArray(matrix, entry);
    }
    // Positive floats compare as their bits do.
    IntVector still =
        INT.cast(
            INT.cast(after.reinterpretAsInts())
                .sub(INT.cast(before.mul(before).mul(Portable.SETTLED_TRACE).reinterpretAsInts()))
                .lanewise(ASHR, 31)
                .and(changing));
    still.intoArray(unsettled, 0);
    return still.reduceLanes(VectorOperators.OR) == 0;
  }

  /** Takes a column as the eigenvector in the lanes where it is the longest so far. */
  private void keepIfLongest(int column, float[] vectors) {
    FloatVector longest = FLOAT.cast(fromArray(FLOATS, square, 0));
    FloatVector length = FLOAT.cast(fromArray(FLOATS, matrix, ENTRY[5 * column]));
    VectorMask<Float> longer = longest.lt(length);
    longest.blend(length, longer).intoArray(square, 0);
    for (int row = 0; row < 4; row++) {
      FLOAT
          .cast(fromArray(FLOATS, vectors, row * WIDTH))
          .blend(FLOAT.cast(fromArray(FLOATS, matrix, ENTRY[4 * row + column])), longer)
          .intoArray(vectors, row * WIDTH);
    }
  }
}
