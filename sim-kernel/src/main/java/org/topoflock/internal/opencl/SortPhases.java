package org.topoflock.internal.opencl;

import static org.topoflock.internal.engine.Batch.X;
import static org.topoflock.internal.engine.Batch.Y;
import static org.topoflock.internal.engine.Batch.Z;
import static org.topoflock.internal.opencl.RunLayout.BLOCK_TOTAL;
import static org.topoflock.internal.opencl.RunLayout.CELLS;
import static org.topoflock.internal.opencl.RunLayout.CELLS_A_BLOCK;
import static org.topoflock.internal.opencl.RunLayout.CELL_COUNT;
import static org.topoflock.internal.opencl.RunLayout.CELL_OF;
import static org.topoflock.internal.opencl.RunLayout.CELL_START;
import static org.topoflock.internal.opencl.RunLayout.FIELD_PITCH;
import static org.topoflock.internal.opencl.RunLayout.NEXT_JUMPS;
import static org.topoflock.internal.opencl.RunLayout.SLOT_FIELDS;

/** The four passes of the counting sort that starts an epoch. */
abstract class SortPhases extends DeviceMemory {
  void countCell(int run, int copy, int slot, int age) {
    int at = particle(run, copy, slot);
    int row = cellAlong(run, at, Z, age) * ints[run + CELLS + Y] + cellAlong(run, at, Y, age);
    int cell = row * ints[run + CELLS + X] + cellAlong(run, at, X, age);
    ints[array(run, CELL_OF) + slot] = cell;
    atomicAdd(ints, array(run, CELL_COUNT) + cell, 1);
  }

  /** The prefix sum has two levels: √cells blocks of √cells cells. */
  void totalBlock(int run, int block) {
    int counts = array(run, CELL_COUNT);
    int end = endOfBlock(run, block);
    int total = 0;
    for (int cell = block * ints[run + CELLS_A_BLOCK]; cell < end; cell++) {
      total += ints[counts + cell];
    }
    ints[array(run, BLOCK_TOTAL) + block] = total;
  }

  void startCells(int run, int block) {
    int totals = array(run, BLOCK_TOTAL);
    int counts = array(run, CELL_COUNT);
    int starts = array(run, CELL_START);
    int start = 0;
    for (int earlier = 0; earlier < block; earlier++) {
      start += ints[totals + earlier];
    }
    int end = endOfBlock(run, block);
    for (int cell = block * ints[run + CELLS_A_BLOCK]; cell < end; cell++) {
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
  }

  private int endOfBlock(int run, int block) {
    int cells = ints[run + CELLS + X] * ints[run + CELLS + Y] * ints[run + CELLS + Z];
    return min(cells, (block + 1) * ints[run + CELLS_A_BLOCK]);
  }

  private int cellAlong(int run, int at, int axis, int age) {
    int cells = ints[run + CELLS + axis];
    return min(cells - 1, (int) inCells(coordinate(run, at, axis, age), cells));
  }
}
