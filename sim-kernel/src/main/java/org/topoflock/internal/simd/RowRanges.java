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

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.CellGrid;
import org.topoflock.internal.engine.Ruler;
import org.topoflock.model.Box;
import org.topoflock.model.Parameters;

/**
 * For each open group of jumpers, the stretch of each nearby row that lies within reach. Every
 * jumper tries a rectangle of rows of the same size, the stencil, so that a vector of them goes in
 * step.
 */
final class RowRanges {
  // A stretch is an index into stretches, and has these fields after it.

  /** The first cell. It is negative if the stretch wraps round the row's start. */
  static final int LOW = 0;

  /** The cell after the last, which likewise may lie beyond the row's end. */
  static final int HIGH = GROUP;

  /** Where the jumper's ball is in the {@link Workspace}. */
  static final int BALL = 2 * GROUP;

  /** The stretch that waits for the same row before this one, in the {@link RowQueue}. */
  static final int EARLIER = 3 * GROUP;

  private static final int LENGTH = 4 * GROUP;

  private final int cellsX;
  private final int noRow;
  private final float cellsALength;
  private final int mostStencil;
  private final Side alongY;
  private final Side alongZ;

  /** By group, stencil row, field and jumper. */
  final int[] stretches;

  /**
   * For the latest group, by stencil row and jumper: the row's number, or the number of rows if it
   * is out of reach.
   */
  final int[] rows;

  RowRanges(Parameters run, CellGrid grid, int groups) {
    Box box = Ruler.periods(run);
    cellsX = grid.cellsX();
    noRow = grid.rows();
    cellsALength = (float) (cellsX / box.x());
    alongY = new Side(Y, grid.cellsY(), box.y(), 1);
    alongZ = new Side(Z, grid.cellsZ(), box.z(), grid.cellsY());
    mostStencil = mostStencil(run, grid);
    rows = new int[mostStencil * GROUP];
    stretches = new int[groups * mostStencil * LENGTH];
    for (int at = 0; at < stretches.length; at += LENGTH) {
      int firstBall = at / LENGTH / mostStencil * GROUP;
      for (int jumper = 0; jumper < GROUP; jumper++) {
        stretches[at + BALL + jumper] = Workspace.ballAt(firstBall + jumper);
      }
    }
  }

  /** The rows in the stencil at the end of an epoch. */
  static int mostStencil(Parameters run, CellGrid grid) {
    float reach = (float) CellGrid.reach(run, grid.epochSteps());
    Box box = Ruler.periods(run);
    return CellGrid.rowsSpanned(reach, grid.cellsY(), box.y())
        * CellGrid.rowsSpanned(reach, grid.cellsZ(), box.z());
  }

  /** The stretch of a group's first jumper in one row of the stencil. The others' follow it. */
  int firstStretch(int group, int stencilRow) {
    return (group * mostStencil + stencilRow) * LENGTH;
  }

  /**
   * Finds the stretches of a group, and returns the number of rows in its stencil.
   *
   * @param centres holds blocks with the jumpers' positions, starting at {@code from}
   */
  int find(int[] centres, int from, int group, int jumpers, float reach) {
    alongY.measure(centres, from, jumpers, reach);
    alongZ.measure(centres, from, jumpers, reach);
    int stencil = 0;
    for (int z = 0; z < alongZ.rows; z++) {
      for (int y = 0; y < alongY.rows; y++, stencil++) {
        clip(
            centres,
            from,
            y * GROUP,
            z * GROUP,
            stencil * GROUP,
            firstStretch(group, stencil),
            jumpers,
            reach);
      }
    }
    return stencil;
  }

  /** For one stencil row, finds the chord that the sphere of reach cuts from it, in whole cells. */
  private void clip(
      int[] centres, int from, int atY, int atZ, int at, int out, int jumpers, float reach) {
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
                  INT.cast(fromArray(INTS, centres, from + Batch.FIELDS * jumper + X))
                      .convertShape(I2F, FLOATS, 0))
              .fma(perUnit, middle);
      // All bits are set where the sphere meets the row.
      IntVector touched = INT.cast(left.neg().reinterpretAsInts()).lanewise(ASHR, 31);
      IntVector number =
          INT.cast(fromArray(INTS, alongY.number, atY + jumper))
              .add(INT.cast(fromArray(INTS, alongZ.number, atZ + jumper)));
      IntVector first =
          INT.cast(centre.sub(chord).sub(0.5f).add(ROUNDER).reinterpretAsInts()).sub(ROUNDER_BITS);
      IntVector end =
          INT.cast(centre.add(chord).add(0.5f).add(ROUNDER).reinterpretAsInts()).sub(ROUNDER_BITS);
      INT.cast(number.sub(noRow).and(touched).add(noRow)).intoArray(rows, at + jumper);
      INT.cast(first).intoArray(stretches, LOW + out + jumper);
      INT.cast(end).intoArray(stretches, HIGH + out + jumper);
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

    void measure(int[] centres, int from, int jumpers, float reach) {
      rows = CellGrid.rowsSpanned(reach, cells, side);
      if (number.length < rows * GROUP) {
        squaredGap = new float[rows * GROUP];
        number = new int[rows * GROUP];
      }
      // If the stencil takes in every row, it does not matter with which it starts.
      float back = rows == cells ? 0 : (float) (reach * cells / side);
      for (int row = 0; row < rows; row++) {
        measureRow(centres, from, jumpers, back, row);
      }
    }

    private void measureRow(int[] centres, int from, int jumpers, float back, int row) {
      FloatVector perUnit = FLOAT.cast(broadcast(FLOATS, cells * 0x1p-32f));
      FloatVector middle = FLOAT.cast(broadcast(FLOATS, cells * 0.5f - 0.5f));
      float width = (float) (side / cells);
      for (int jumper = 0; jumper < jumpers; jumper += WIDTH) {
        FloatVector centre =
            FLOAT
                .cast(
                    INT.cast(fromArray(INTS, centres, from + Batch.FIELDS * jumper + field))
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
