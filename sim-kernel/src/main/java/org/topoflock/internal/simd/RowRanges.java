package org.topoflock.internal.simd;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.IntVector.broadcast;
import static jdk.incubator.vector.IntVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2F;
import static org.topoflock.internal.arithmetic.Portable.ROUNDER;
import static org.topoflock.internal.simd.Lanes.FLOAT;
import static org.topoflock.internal.simd.Lanes.FLOATS;
import static org.topoflock.internal.simd.Lanes.GROUP;
import static org.topoflock.internal.simd.Lanes.INT;
import static org.topoflock.internal.simd.Lanes.INTS;
import static org.topoflock.internal.simd.Lanes.ROUNDER_BITS;
import static org.topoflock.internal.simd.Lanes.SHIFT;
import static org.topoflock.internal.simd.Lanes.WIDTH;
import static org.topoflock.internal.simd.Lanes.X;
import static org.topoflock.internal.simd.Lanes.Y;
import static org.topoflock.internal.simd.Lanes.Z;

import java.util.Arrays;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.CellGrid;
import org.topoflock.model.Box;

/** For a group of jumpers, the stretch of each nearby row that lies within reach. */
final class RowRanges {
  private static final int[] LANE = IntStream.range(0, WIDTH).toArray();

  private final int cellsX;
  private final float cellsALength;
  private final int[] cellStart;
  private final Side alongY;
  private final Side alongZ;
  private int stencil;

  /**
   * By stencil row, then by jumper: the row's entry in cellStart, and the cells from and before
   * which to read. Those may lie beyond the row's ends.
   */
  private int[] row = new int[0];

  private int[] from = new int[0];
  private int[] to = new int[0];
  private int[] blocks = new int[16 * WIDTH];

  RowRanges(Box box, CellGrid grid, CellSorter sorter) {
    cellsX = grid.cellsX();
    cellsALength = (float) (cellsX / box.x());
    cellStart = sorter.cellStart;
    alongY = new Side(Y, grid.cellsY(), box.y(), sorter.pitch);
    alongZ = new Side(Z, grid.cellsZ(), box.z(), sorter.pitch * grid.cellsY());
  }

  /** The centres are the coordinates in some blocks. */
  void find(int[] centres, int jumpers, float reach) {
    alongY.measure(centres, jumpers, reach);
    alongZ.measure(centres, jumpers, reach);
    stencil = alongY.rows * alongZ.rows;
    if (row.length < stencil * GROUP) {
      row = new int[stencil * GROUP];
      from = new int[row.length];
      to = new int[row.length];
    }
    for (int z = 0, at = 0; z < alongZ.rows; z++) {
      for (int y = 0; y < alongY.rows; y++, at += GROUP) {
        clip(centres, y * GROUP, z * GROUP, at, jumpers, reach);
      }
    }
  }

  /** Lists each block that a jumper must read, once, and returns their number. */
  int listBlocks(int jumper) {
    int count = 0;
    for (int at = jumper; at < stencil * GROUP; at += GROUP) {
      int low = from[at];
      int high = to[at];
      if ((low | (cellsX - high)) < 0) {
        count = listAcrossTheFace(row[at], low, high, count);
      } else {
        count =
            list(
                cellStart[row[at] + low] >> SHIFT,
                (cellStart[row[at] + high] + WIDTH - 1) >> SHIFT,
                count);
      }
    }
    return count;
  }

  int[] blocks() {
    return blocks;
  }

  private int listAcrossTheFace(int entry, int low, int high, int count) {
    int first = cellStart[entry] >> SHIFT;
    int end = (cellStart[entry + cellsX] + WIDTH - 1) >> SHIFT;
    if (high - low >= cellsX) {
      return list(first, end, count);
    }
    int headEnd = (cellStart[entry + (low < 0 ? high : high - cellsX)] + WIDTH - 1) >> SHIFT;
    int tailStart = cellStart[entry + (low < 0 ? low + cellsX : low)] >> SHIFT;
    return list(Math.max(headEnd, tailStart), end, list(first, headEnd, count));
  }

  private int list(int first, int end, int count) {
    if (end - first > WIDTH || count + WIDTH > blocks.length) {
      return listMany(first, end, count);
    }
    INT.cast(fromArray(INTS, LANE, 0)).add(first).intoArray(blocks, count);
    return count + end - first;
  }

  private int listMany(int first, int end, int count) {
    if (count + end - first + WIDTH > blocks.length) {
      blocks = Arrays.copyOf(blocks, 2 * (count + end - first + WIDTH));
    }
    for (int block = first; block < end; block++) {
      blocks[count + block - first] = block;
    }
    return count + end - first;
  }

  private void clip(int[] centres, int atY, int atZ, int at, int jumpers, float reach) {
    FloatVector perUnit = FLOAT.cast(broadcast(FLOATS, cellsX * 0x1p-32f));
    FloatVector middle = FLOAT.cast(broadcast(FLOATS, cellsX * 0.5f));
    for (int jumper = 0; jumper < jumpers; jumper += WIDTH) {
      FloatVector left =
          FLOAT
              .cast(broadcast(FLOATS, reach * reach))
              .sub(FLOAT.cast(fromArray(FLOATS, alongY.squaredGap, atY + jumper)))
              .sub(FLOAT.cast(fromArray(FLOATS, alongZ.squaredGap, atZ + jumper)));
      FloatVector chord = left.abs().sqrt().mul(Math.min(cellsALength, cellsX * 0x1p4f / reach));
      FloatVector centre =
          FLOAT
              .cast(
                  INT.cast(fromArray(INTS, centres, Batch.FIELDS * jumper + X))
                      .convertShape(I2F, FLOATS, 0))
              .fma(perUnit, middle);
      IntVector touched = INT.cast(left.neg().reinterpretAsInts()).lanewise(ASHR, 31);
      INT.cast(fromArray(INTS, alongY.entry, atY + jumper))
          .add(INT.cast(fromArray(INTS, alongZ.entry, atZ + jumper)))
          .intoArray(row, at + jumper);
      INT.cast(
              INT.cast(centre.sub(chord).sub(0.5f).add(ROUNDER).reinterpretAsInts())
                  .sub(ROUNDER_BITS)
                  .and(touched))
          .intoArray(from, at + jumper);
      INT.cast(
              INT.cast(centre.add(chord).add(0.5f).add(ROUNDER).reinterpretAsInts())
                  .sub(ROUNDER_BITS)
                  .and(touched))
          .intoArray(to, at + jumper);
    }
  }

  /**
   * The stencil along y or z: for each of its rows and each jumper, which row that is and how far
   * away.
   */
  private static final class Side {
    private final int field;
    private final int cells;
    private final double side;
    private final int entriesApart;
    int rows;
    float[] squaredGap = new float[0];
    int[] entry = new int[0];

    Side(int field, int cells, double side, int entriesApart) {
      this.field = field;
      this.cells = cells;
      this.side = side;
      this.entriesApart = entriesApart;
    }

    void measure(int[] centres, int jumpers, float reach) {
      rows = CellGrid.rowsSpanned(reach, cells, side);
      if (entry.length < rows * GROUP) {
        squaredGap = new float[rows * GROUP];
        entry = new int[rows * GROUP];
      }
      // A stencil of all the rows may start at any.
      float back = rows == cells ? 0 : (float) (reach * cells / side);
      for (int row = 0; row < rows; row++) {
        measureRow(centres, jumpers, back, row);
      }
    }

    private void measureRow(int[] centres, int jumpers, float back, int row) {
      FloatVector perUnit = FLOAT.cast(broadcast(FLOATS, cells * 0x1p-32f));
      FloatVector middle = FLOAT.cast(broadcast(FLOATS, cells * 0.5f - 0.5f));
      float width = (float) (side / cells);
      for (int jumper = 0; jumper < jumpers; jumper += WIDTH) {
        FloatVector centre =
            FLOAT
                .cast(
                    INT.cast(fromArray(INTS, centres, Batch.FIELDS * jumper + field))
                        .convertShape(I2F, FLOATS, 0))
                .fma(perUnit, middle);
        FloatVector index = centre.sub(back).add(ROUNDER).add((float) row);
        FloatVector direct = index.sub(ROUNDER).sub(centre).abs();
        // The distance the shorter way round, less half a row.
        FloatVector beyond =
            FLOAT.cast(broadcast(FLOATS, cells * 0.5f - 0.5f)).sub(direct.sub(cells * 0.5f).abs());
        FloatVector gap = beyond.add(beyond.abs()).mul(0.5f * width);
        FLOAT.cast(gap.mul(gap)).intoArray(squaredGap, row * GROUP + jumper);
        IntVector whole = INT.cast(index.reinterpretAsInts()).sub(ROUNDER_BITS + cells);
        whole = whole.add(whole.lanewise(ASHR, 31).and(cells));
        INT.cast(whole.add(whole.lanewise(ASHR, 31).and(cells)).mul(entriesApart))
            .intoArray(entry, row * GROUP + jumper);
      }
    }
  }
}
