package org.topoflock.internal.opencl;

import static org.topoflock.internal.engine.Batch.X;
import static org.topoflock.internal.engine.Batch.Y;
import static org.topoflock.internal.engine.Batch.Z;
import static org.topoflock.internal.opencl.RunLayout.AGENDA_COUNT;
import static org.topoflock.internal.opencl.RunLayout.BLOCK_TOTAL;
import static org.topoflock.internal.opencl.RunLayout.CELLS;
import static org.topoflock.internal.opencl.RunLayout.CELLS_AN_ITEM;
import static org.topoflock.internal.opencl.RunLayout.CELL_COUNT;
import static org.topoflock.internal.opencl.RunLayout.CELL_OF;
import static org.topoflock.internal.opencl.RunLayout.CELL_START;
import static org.topoflock.internal.opencl.RunLayout.EPOCH_STEPS;
import static org.topoflock.internal.opencl.RunLayout.FIELD_PITCH;
import static org.topoflock.internal.opencl.RunLayout.NEXT_JUMPS;
import static org.topoflock.internal.opencl.RunLayout.SLOT_FIELDS;
import static org.topoflock.internal.opencl.RunLayout.WALLED;
import static org.topoflock.internal.opencl.RunLayout.WATCHED_COUNT;

/** The four passes of the counting sort that starts an epoch. */
abstract class SortPhases extends WallPhases {
  void countCell(int run, int copy, int slot, int age) {
    int at = particle(run, copy, slot);
    int row = cellAlong(run, at, Z, age) * ints[run + CELLS + Y] + cellAlong(run, at, Y, age);
    int cell = row * ints[run + CELLS + X] + cellAlong(run, at, X, age);
    ints[array(run, CELL_OF) + slot] = cell;
    atomicAdd(ints, array(run, CELL_COUNT) + cell, 1);
  }

  /**
   * The prefix sum gives each work group a block of cells, and each of its items a few. In both of
   * its passes, an item first leaves its cells' total, and its share of the earlier blocks' totals.
   */
  void shareCounts(int run, int block, int earlierBlocks) {
    int counts = array(run, CELL_COUNT);
    int end = firstCell(run, block, getLocalId() + 1);
    int own = 0;
    for (int cell = firstCell(run, block, getLocalId()); cell < end; cell++) {
      own += ints[counts + cell];
    }
    int earlier = 0;
    for (int other = getLocalId(); other < earlierBlocks; other += GROUP_SIZE) {
      earlier += ints[array(run, BLOCK_TOTAL) + other];
    }
    leaveShare(0, (long) own);
    leaveShare(1, (long) earlier);
  }

  /** The first block's work items also clear the agenda and the watched. */
  void totalBlock(int run, int block) {
    if (getLocalId() == 0) {
      ints[array(run, BLOCK_TOTAL) + block] = (int) addShares(0, 0, getLocalSize());
    }
    if (block == 0 && getLocalId() == 0) {
      ints[run + WATCHED_COUNT] = 0;
    }
    int steps = block == 0 ? ints[run + EPOCH_STEPS] : 0;
    for (int step = getLocalId(); step < steps; step += GROUP_SIZE) {
      ints[array(run, AGENDA_COUNT) + step] = 0;
    }
  }

  void startCells(int run, int block) {
    int counts = array(run, CELL_COUNT);
    int starts = array(run, CELL_START);
    int start = (int) (addShares(1, 0, getLocalSize()) + addShares(0, 0, getLocalId()));
    int end = firstCell(run, block, getLocalId() + 1);
    for (int cell = firstCell(run, block, getLocalId()); cell < end; cell++) {
      start += ints[counts + cell];
      ints[starts + cell + 1] = start;
    }
  }

  /**
   * Moves a particle to its place in the other copy. Each cell is counted back down to zero, ready
   * for the next sort, and its members come in any order.
   */
  void moveToCell(int run, int copy, int other, int slot, int firstStep) {
    int cell = ints[array(run, CELL_OF) + slot];
    int remaining = atomicAdd(ints, array(run, CELL_COUNT) + cell, -1);
    int sorted = ints[array(run, CELL_START) + cell] + remaining - 1;
    int from = particle(run, copy, slot);
    int to = particle(run, other, sorted);
    int pitch = ints[run + FIELD_PITCH];
    for (int which = 0; which < SLOT_FIELDS; which++) {
      ints[to + which * pitch] = ints[from + which * pitch];
    }
    int nextJump = ints[copy + ints[run + NEXT_JUMPS] + slot];
    ints[other + ints[run + NEXT_JUMPS] + sorted] = nextJump;
    book(run, sorted, nextJump - firstStep);
    if (ints[run + WALLED] == 1) {
      watch(run, other, sorted, firstStep - 1);
    }
  }

  private int firstCell(int run, int block, int item) {
    int cells = ints[run + CELLS + X] * ints[run + CELLS + Y] * ints[run + CELLS + Z];
    return min(cells, (block * GROUP_SIZE + item) * ints[run + CELLS_AN_ITEM]);
  }

  private int cellAlong(int run, int at, int axis, int age) {
    return (int) (inCells(run, axis, (long) coordinate(run, at, axis, age)) >> 32);
  }
}
