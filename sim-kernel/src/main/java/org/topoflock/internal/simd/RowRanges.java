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
import static org.topoflock.internal.simd.Lanes.WIDTH;
import static org.topoflock.internal.simd.Lanes.X;
import static org.topoflock.internal.simd.Lanes.Y;
import static org.topoflock.internal.simd.Lanes.Z;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.CellGrid;
import org.topoflock.model.Box;

/**
 * For a group of jumpers, the stretch of each nearby row that lies within reach. Every jumper tries
 * a rectangle of rows of the same size, the stencil, so that a vector of them goes in step.
 */
final class RowRanges {
  private final int cellsX;
  private final int noRow;
  private final float cellsALength;
  private final int[] cellStart;
  private final Side alongY;
  private final Side alongZ;

  /** For each jumper, negative if one of its stretches goes beyond an end of its row. */
  private final int[] crossing = new int[GROUP];

  /** The number of rows that are tried for each jumper. */
  int stencil;

  // The rest is by stencil row, then by jumper, with GROUP entries for each stencil row.

  /** The row's number, or the number of rows if it is out of reach. */
  int[] row = new int[0];

  /** The stretch's first cell. It is negative if the stretch wraps round the row's start. */
  int[] low = new int[0];

  /** The cell after the stretch, which likewise may lie beyond the row's end. */
  int[] high = new int[0];

  /** The first slot of the stretch, without the part that wraps. */
  int[] from = new int[0];

  /** The slot after the stretch, without the part that wraps. */
  int[] to = new int[0];

  RowRanges(Box box, CellGrid grid, CellSorter sorter) {
    cellStart = sorter.cellStart;
    cellsX = grid.cellsX();
    noRow = grid.rows();
    cellsALength = (float) (cellsX / box.x());
    alongY = new Side(Y, grid.cellsY(), box.y(), 1);
    alongZ = new Side(Z, grid.cellsZ(), box.z(), grid.cellsY());
  }

  /** Finds the stretches around a group of jumpers, given as blocks that hold their positions. */
  void find(int[] centres, int jumpers, float reach) {
    alongY.measure(centres, jumpers, reach);
    alongZ.measure(centres, jumpers, reach);
    stencil = alongY.rows * alongZ.rows;
    if (row.length < stencil * GROUP) {
      row = new int[stencil * GROUP];
      low = new int[row.length];
      high = new int[row.length];
      from = new int[row.length];
      to = new int[row.length];
    }
    Arrays.fill(crossing, 0);
    for (int z = 0, at = 0; z < alongZ.rows; z++) {
      for (int y = 0; y < alongY.rows; y++, at += GROUP) {
        clip(centres, y * GROUP, z * GROUP, at, jumpers, reach);
        lookUp(at, at + jumpers);
      }
    }
  }

  /** Turns cells into slots. The loop does nothing else, so that many cache misses overlap. */
  private void lookUp(int first, int end) {
    int[] starts = cellStart;
    int[] firsts = from;
    int[] ends = to;
    for (int at = first; at < end; at++) {
      firsts[at] = starts[firsts[at]];
      ends[at] = starts[ends[at]];
    }
  }

  boolean crossesFace(int jumper) {
    return crossing[jumper] < 0;
  }

  /** For one stencil row, finds the chord that the sphere of reach cuts from it, in whole cells. */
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
      // All bits are set where the sphere meets the row. Elsewhere the stretch is empty.
      IntVector touched = INT.cast(left.neg().reinterpretAsInts()).lanewise(ASHR, 31);
      IntVector number =
          INT.cast(fromArray(INTS, alongY.number, atY + jumper))
              .add(INT.cast(fromArray(INTS, alongZ.number, atZ + jumper)));
      IntVector first =
          INT.cast(centre.sub(chord).sub(0.5f).add(ROUNDER).reinterpretAsInts())
              .sub(ROUNDER_BITS)
              .and(touched);
      IntVector end =
          INT.cast(centre.add(chord).add(0.5f).add(ROUNDER).reinterpretAsInts())
              .sub(ROUNDER_BITS)
              .and(touched);
      IntVector entry = number.mul(cellsX + 1).and(touched);
      INT.cast(number.sub(noRow).and(touched).add(noRow)).intoArray(row, at + jumper);
      INT.cast(first).intoArray(low, at + jumper);
      INT.cast(end).intoArray(high, at + jumper);
      INT.cast(entry.add(first.max(0).min(cellsX))).intoArray(from, at + jumper);
      INT.cast(entry.add(end.max(0).min(cellsX))).intoArray(to, at + jumper);
      INT.cast(INT.cast(fromArray(INTS, crossing, jumper)).or(first).or(end.neg().add(cellsX)))
          .intoArray(crossing, jumper);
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
    private final int rowsApart;
    int rows;
    float[] squaredGap = new float[0];
    int[] number = new int[0];

    Side(int field, int cells, double side, int rowsApart) {
      this.field = field;
      this.cells = cells;
      this.side = side;
      this.rowsApart = rowsApart;
    }

    void measure(int[] centres, int jumpers, float reach) {
      rows = CellGrid.rowsSpanned(reach, cells, side);
      if (number.length < rows * GROUP) {
        squaredGap = new float[rows * GROUP];
        number = new int[rows * GROUP];
      }
      // If the stencil takes in every row, it does not matter with which it starts.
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
        // The distance to the row's middle by the shorter way round the box, less half a row.
        FloatVector beyond =
            FLOAT.cast(broadcast(FLOATS, cells * 0.5f - 0.5f)).sub(direct.sub(cells * 0.5f).abs());
        FloatVector gap = beyond.add(beyond.abs()).mul(0.5f * width);
        FLOAT.cast(gap.mul(gap)).intoArray(squaredGap, row * GROUP + jumper);
        IntVector whole = INT.cast(index.reinterpretAsInts()).sub(ROUNDER_BITS + cells);
        whole = whole.add(whole.lanewise(ASHR, 31).and(cells));
        INT.cast(whole.add(whole.lanewise(ASHR, 31).and(cells)).mul(rowsApart))
            .intoArray(number, row * GROUP + jumper);
      }
    }
  }
}
