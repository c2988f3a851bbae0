package org.topoflock.internal.opencl;

import static org.topoflock.internal.engine.Batch.X;
import static org.topoflock.internal.engine.Batch.Y;
import static org.topoflock.internal.engine.Batch.Z;
import static org.topoflock.internal.opencl.RunLayout.CELLS;
import static org.topoflock.internal.opencl.RunLayout.CELL_START;
import static org.topoflock.internal.opencl.RunLayout.CELL_WIDTH;
import static org.topoflock.internal.opencl.RunLayout.LANES;
import static org.topoflock.internal.opencl.RunLayout.REACH_AT_SORT;
import static org.topoflock.internal.opencl.RunLayout.REACH_A_STEP;
import static org.topoflock.internal.opencl.RunLayout.UNITS_A_RADIUS;

/**
 * Finds a jumper's candidates: the stretch of slots that its ball may reach in each row of cells
 * near it. If the ball crosses the box's face in x, each row has a second stretch, at its other
 * end. A stretch is a long, with its first slot in the high half and its end in the low one.
 *
 * <p>Cells are found in integers, so that the lanes agree on them however a compiler rounds.
 */
abstract class Stretches extends SortPhases {
  /** The row of the shares after those of the three axes. */
  static final int STRETCH_COUNT = 3;

  /** The stretches of the group's jumpers, interleaved so that they lie in separate banks. */
  @Local final long[] listed = {};

  /** How far from a ball's centre its particles may be listed, in radii. */
  float reach(int run, int stepInEpoch) {
    return fma((float) (stepInEpoch + 1), floats[run + REACH_A_STEP], floats[run + REACH_AT_SORT]);
  }

  /**
   * Lists this lane's share of the stretches, for all the jumper's lanes to read. It leaves the
   * ball's centre and the count among its shares, which is cheaper than finding them again after
   * the barrier.
   */
  void listStretches(int run, int atX, int atY, int atZ, float reach) {
    int lanes = ints[run + LANES];
    int count = stretchCount(run, atX, atY, atZ, reach);
    leaveShare(X, (long) atX);
    leaveShare(Y, (long) atY);
    leaveShare(Z, (long) atZ);
    leaveShare(STRETCH_COUNT, (long) count);
    for (int index = getLocalId() % lanes; index < count; index += lanes) {
      listed[index * (GROUP_SIZE / lanes) + getLocalId() / lanes] =
          stretch(run, atX, atY, atZ, reach, index);
    }
  }

  private int stretchCount(int run, int atX, int atY, int atZ, float reach) {
    int rows = cellsCovered(run, Y, atY, reach) * cellsCovered(run, Z, atZ, reach);
    int crosses = cellBeside(run, X, atX, -reach) < 0 ? 1 : 0;
    if (cellBeside(run, X, atX, reach) >= ints[run + CELLS + X]) {
      crosses = 1;
    }
    return rows + rows * crosses;
  }

  private long stretch(int run, int atX, int atY, int atZ, float reach, int index) {
    int rowsY = cellsCovered(run, Y, atY, reach);
    int rows = rowsY * cellsCovered(run, Z, atZ, reach);
    int nth = index < rows ? index : index - rows;
    int rowY = cellBeside(run, Y, atY, -reach) + nth % rowsY;
    int rowZ = cellBeside(run, Z, atZ, -reach) + nth / rowsY;
    float gapY = gap(run, Y, atY, rowY);
    float gapZ = gap(run, Z, atZ, rowZ);
    float squaredChord = fma(-gapY, gapY, fma(-gapZ, gapZ, reach * reach));
    long found = 0L;
    if (squaredChord > 0f) {
      int row = intoRing(run, Z, rowZ) * ints[run + CELLS + Y] + intoRing(run, Y, rowY);
      found = stretchInRow(run, row, atX, sqrt(squaredChord), index < rows ? 0 : 1);
    }
    return found;
  }

  /** The cells within half a chord: on lap 0 those inside the box, and on lap 1 the overhang. */
  private long stretchInRow(int run, int row, int atX, float chord, int lap) {
    int cells = ints[run + CELLS + X];
    int lowest = cellBeside(run, X, atX, -chord);
    int beyond = cellBeside(run, X, atX, chord) + 1;
    int from = max(0, lowest);
    int to = min(cells, beyond);
    if (lap == 1) {
      from = lowest < 0 ? max(lowest + cells, beyond) : 0;
      to = lowest < 0 ? cells : max(0, min(beyond - cells, lowest));
    }
    int starts = array(run, CELL_START) + row * cells;
    return (long) ints[starts + from] * 0x100000000L + (long) ints[starts + to];
  }

  /** The cell so many radii from a coordinate, or half a side if that is less. It does not wrap. */
  private int cellBeside(int run, int axis, int coordinate, float radii) {
    float units = max(-0x1p31f, min(0x1p31f, radii * floats[run + UNITS_A_RADIUS + axis]));
    return (int) (inCells(run, axis, (long) coordinate + (long) units) >> 32);
  }

  private int cellsCovered(int run, int axis, int coordinate, float reach) {
    int span = cellBeside(run, axis, coordinate, reach) - cellBeside(run, axis, coordinate, -reach);
    return min(ints[run + CELLS + axis], span + 1);
  }

  /** From a coordinate to a cell, in radii and the shorter way round. */
  private float gap(int run, int axis, int coordinate, int cell) {
    long offset = inCells(run, axis, (long) coordinate) - (long) (2 * cell + 1) * 0x80000000L;
    float direct = abs((float) offset);
    float nearest = min(direct, fma((float) ints[run + CELLS + axis], 0x1p32f, -direct));
    return max(0f, fma(nearest, 0x1p-32f, -0.5f)) * floats[run + CELL_WIDTH + axis];
  }

  private int intoRing(int run, int axis, int cell) {
    int cells = ints[run + CELLS + axis];
    int raised = cell < 0 ? cell + cells : cell;
    return raised >= cells ? raised - cells : raised;
  }
}
