package org.topoflock.internal.legacy;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.topoflock.internal.legacy.Lanes.FLOAT;
import static org.topoflock.internal.legacy.Lanes.FLOATS;
import static org.topoflock.internal.legacy.Lanes.SHIFT;
import static org.topoflock.internal.legacy.Lanes.WIDTH;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;

/**
 * The leading eigenvectors of a block of symmetric 4×4 matrices, one in each lane, by repeated
 * squaring. A block holds the upper triangle, row by row.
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

  /** For each row and column, where the entry is in a block. */
  private static final int[] ENTRY = entryOffsets();

  private final float[] square = new float[ENTRIES * WIDTH];

  /** The index of the first entry of a jumper's matrix. */
  static int offsetOf(int jumper) {
    return (jumper >> SHIFT) * ENTRIES * WIDTH + (jumper & (WIDTH - 1));
  }

  /** Writes four vectors, not yet of unit length, and leaves the matrices overwritten. */
  void solve(float[] matrices, int at, float[] vectors) {
    for (int round = 0; round < Squaring.MOST_ROUNDS; round++) {
      square(matrices, at);
      if (rescale(matrices, at)) {
        break;
      }
    }
    FLOAT.cast(broadcast(FLOATS, -1f)).intoArray(square, 0);
    for (int column = 0; column < 4; column++) {
      keepIfLongest(matrices, at, column, vectors);
    }
  }

  private void square(float[] matrices, int at) {
    FloatVector ww = FLOAT.cast(fromArray(FLOATS, matrices, at));
    FloatVector wx = FLOAT.cast(fromArray(FLOATS, matrices, at + WX));
    FloatVector wy = FLOAT.cast(fromArray(FLOATS, matrices, at + WY));
    FloatVector wz = FLOAT.cast(fromArray(FLOATS, matrices, at + WZ));
    FloatVector xx = FLOAT.cast(fromArray(FLOATS, matrices, at + XX));
    FloatVector xy = FLOAT.cast(fromArray(FLOATS, matrices, at + XY));
    FloatVector xz = FLOAT.cast(fromArray(FLOATS, matrices, at + XZ));
    FloatVector yy = FLOAT.cast(fromArray(FLOATS, matrices, at + YY));
    FloatVector yz = FLOAT.cast(fromArray(FLOATS, matrices, at + YZ));
    FloatVector zz = FLOAT.cast(fromArray(FLOATS, matrices, at + ZZ));
    FLOAT.cast(ww.fma(ww, wx.fma(wx, wy.fma(wy, wz.mul(wz))))).intoArray(square, 0);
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

  /** Replaces the matrices by their squares at unit trace, and tells whether all have settled. */
  private boolean rescale(float[] matrices, int at) {
    FloatVector before =
        FLOAT
            .cast(fromArray(FLOATS, matrices, at))
            .add(FLOAT.cast(fromArray(FLOATS, matrices, at + XX)))
            .add(FLOAT.cast(fromArray(FLOATS, matrices, at + YY)))
            .add(FLOAT.cast(fromArray(FLOATS, matrices, at + ZZ)));
    FloatVector after =
        FLOAT
            .cast(fromArray(FLOATS, square, 0))
            .add(FLOAT.cast(fromArray(FLOATS, square, XX)))
            .add(FLOAT.cast(fromArray(FLOATS, square, YY)))
            .add(FLOAT.cast(fromArray(FLOATS, square, ZZ)));
    FloatVector scale = FLOAT.cast(broadcast(FLOATS, 1f)).div(after);
    for (int entry = 0; entry < ENTRIES * WIDTH; entry += WIDTH) {
      FLOAT.cast(fromArray(FLOATS, square, entry)).mul(scale).intoArray(matrices, at + entry);
    }
    // A lane without a jumper holds zero or NaN, so it never asks for another round.
    return !after.lt(before.mul(before).mul(Squaring.SETTLED_TRACE)).anyTrue();
  }

  /** Every column is now a multiple of the eigenvector; the longest is the most accurate. */
  private void keepIfLongest(float[] matrices, int at, int column, float[] vectors) {
    FloatVector longest = FLOAT.cast(fromArray(FLOATS, square, 0));
    FloatVector length = FLOAT.cast(fromArray(FLOATS, matrices, at + ENTRY[5 * column]));
    VectorMask<Float> longer = longest.lt(length);
    longest.blend(length, longer).intoArray(square, 0);
    for (int row = 0; row < 4; row++) {
      FLOAT
          .cast(fromArray(FLOATS, vectors, row * WIDTH))
          .blend(FLOAT.cast(fromArray(FLOATS, matrices, at + ENTRY[4 * row + column])), longer)
          .intoArray(vectors, row * WIDTH);
    }
  }

  private static int[] entryOffsets() {
    int[] offsets = new int[16];
    int entry = 0;
    for (int row = 0; row < 4; row++) {
      for (int column = row; column < 4; column++) {
        offsets[4 * row + column] = entry;
        offsets[4 * column + row] = entry;
        entry += WIDTH;
      }
    }
    return offsets;
  }
}
