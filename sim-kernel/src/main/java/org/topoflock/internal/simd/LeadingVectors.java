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
import static org.topoflock.internal.simd.Lanes.GROUP;
import static org.topoflock.internal.simd.Lanes.INT;
import static org.topoflock.internal.simd.Lanes.INTS;
import static org.topoflock.internal.simd.Lanes.QW;
import static org.topoflock.internal.simd.Lanes.WIDTH;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import org.topoflock.internal.arithmetic.Portable;
import org.topoflock.internal.engine.Batch;

/**
 * The leading eigenvectors of a group's symmetric 4×4 matrices, one in each lane, as {@link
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

  private static final float[] BASES = new float[ENTRIES];

  static {
    for (int entry = 0; entry < ENTRIES; entry++) {
      BASES[entry] = ROW[entry] == COLUMN[entry] ? SQUARE_BASE : MIXED_BASE;
    }
  }

  private static final int EXPONENT = 0x7f800000;

  /** A block for each vector of jumpers. They come in as sums of units. */
  final float[] matrix = new float[ENTRIES * GROUP];

  /** Four parts for each vector of jumpers, not yet of unit length. */
  final float[] vectors = new float[4 * GROUP];

  private final float[] square = new float[ENTRIES * WIDTH];

  /** All bits are set in the lanes that are still being squared. */
  private final int[] unsettled = new int[WIDTH];

  private final Stages stages = new Stages(this::fill, this::squareUntilSettled, this::pickColumns);
  private int[] own = new int[0];
  private int firstBlock;

  static float baseOf(int entry) {
    return BASES[entry];
  }

  /**
   * Turns the matrices into vectors. The jumpers' own blocks, which start at {@code from}, are
   * needed because each gets back the rounding error of its own term.
   */
  void solve(int jumpers, int[] blocks, int from) {
    own = blocks;
    firstBlock = from;
    stages.run(jumpers);
  }

  /** The vector twin of {@link Portable#entry}. */
  private void fill(int jumpers) {
    int[] blocks = own;
    float[] entries = matrix;
    for (int entry = 0; entry < ENTRIES; entry++) {
      int left = firstBlock + QW + ROW[entry] * WIDTH;
      int right = firstBlock + QW + COLUMN[entry] * WIDTH;
      FloatVector base = FLOAT.cast(broadcast(FLOATS, baseOf(entry)));
      for (int jumper = 0; jumper < jumpers; jumper += WIDTH) {
        FloatVector a =
            FLOAT.cast(
                INT.cast(fromArray(INTS, blocks, left + Batch.FIELDS * jumper))
                    .reinterpretAsFloats());
        FloatVector b =
            FLOAT.cast(
                INT.cast(fromArray(INTS, blocks, right + Batch.FIELDS * jumper))
                    .reinterpretAsFloats());
        FloatVector lessRounded = FLOAT.cast(base).sub(a.fma(b, FLOAT.cast(base)));
        int at = ENTRIES * jumper + entry * WIDTH;
        FLOAT
            .cast(fromArray(FLOATS, entries, at))
            .fma(FLOAT.cast(broadcast(FLOATS, TERM_UNIT)), a.fma(b, lessRounded))
            .intoArray(entries, at);
      }
    }
  }

  private void squareUntilSettled(int jumpers) {
    for (int jumper = 0; jumper < jumpers; jumper += WIDTH) {
      INT.cast(INT.cast(fromArray(INTS, Lanes.LANE, 0)).add(jumper - jumpers).lanewise(ASHR, 31))
          .intoArray(unsettled, 0);
      for (int round = 0; round < Portable.MOST_SQUARINGS; round++) {
        square(ENTRIES * jumper);
        if (rescale(ENTRIES * jumper)) {
          break;
        }
      }
    }
  }

  private void square(int block) {
    int at = Lanes.bounded(block);
    FloatVector ww = FLOAT.cast(fromArray(FLOATS, matrix, at + WW));
    FloatVector wx = FLOAT.cast(fromArray(FLOATS, matrix, at + WX));
    FloatVector wy = FLOAT.cast(fromArray(FLOATS, matrix, at + WY));
    FloatVector wz = FLOAT.cast(fromArray(FLOATS, matrix, at + WZ));
    FloatVector xx = FLOAT.cast(fromArray(FLOATS, matrix, at + XX));
    FloatVector xy = FLOAT.cast(fromArray(FLOATS, matrix, at + XY));
    FloatVector xz = FLOAT.cast(fromArray(FLOATS, matrix, at + XZ));
    FloatVector yy = FLOAT.cast(fromArray(FLOATS, matrix, at + YY));
    FloatVector yz = FLOAT.cast(fromArray(FLOATS, matrix, at + YZ));
    FloatVector zz = FLOAT.cast(fromArray(FLOATS, matrix, at + ZZ));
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
  private boolean rescale(int block) {
    int at = Lanes.bounded(block);
    FloatVector before =
        FLOAT
            .cast(fromArray(FLOATS, matrix, at + WW))
            .add(FLOAT.cast(fromArray(FLOATS, matrix, at + XX)))
            .add(FLOAT.cast(fromArray(FLOATS, matrix, at + YY)))
            .add(FLOAT.cast(fromArray(FLOATS, matrix, at + ZZ)));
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
                      INT.cast(
                              FLOAT.cast(fromArray(FLOATS, matrix, at + entry)).reinterpretAsInts())
                          .and(keeping))
                  .reinterpretAsFloats())
          .intoArray(matrix, at + entry);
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

  /** Every column is now a multiple of the eigenvector. The first of the longest is taken. */
  private void pickColumns(int jumpers) {
    for (int jumper = 0; jumper < jumpers; jumper += WIDTH) {
      FLOAT.cast(broadcast(FLOATS, -1f)).intoArray(square, 0);
      for (int column = 0; column < 4; column++) {
        keepIfLongest(Lanes.bounded(ENTRIES * jumper), column, Lanes.bounded(4 * jumper));
      }
    }
  }

  private void keepIfLongest(int block, int column, int to) {
    FloatVector longest = FLOAT.cast(fromArray(FLOATS, square, 0));
    FloatVector length = FLOAT.cast(fromArray(FLOATS, matrix, block + ENTRY[5 * column]));
    VectorMask<Float> longer = longest.lt(length);
    longest.blend(length, longer).intoArray(square, 0);
    for (int row = 0; row < 4; row++) {
      FLOAT
          .cast(fromArray(FLOATS, vectors, to + row * WIDTH))
          .blend(FLOAT.cast(fromArray(FLOATS, matrix, block + ENTRY[4 * row + column])), longer)
          .intoArray(vectors, to + row * WIDTH);
    }
  }
}
