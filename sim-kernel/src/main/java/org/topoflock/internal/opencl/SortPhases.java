package org.topoflock.internal.opencl;

import org.topoflock.internal.engine.CellGrid;
import org.topoflock.model.Parameters;

/**
 * The passes over all the particles: a counting sort, the move of the anchors, and the copy that
 * ends an epoch.
 */
abstract class SortPhases extends DeviceState {
  SortPhases(Parameters run, long key, CellGrid grid, boolean onCpu) {
    super(run, key, grid, onCpu);
  }

  void countCell(int particle, int age) {
    int at = WHOLES * particle;
    float w = settledParts[PARTS * particle];
    float x = settledParts[PARTS * particle + 1];
    float y = settledParts[PARTS * particle + 2];
    float z = settledParts[PARTS * particle + 3];
    int layer = cellAt(flownZ(settledWholes[at + 2], age, w, x, y, z), cellsZ);
    int row = layer * cellsY + cellAt(flownY(settledWholes[at + 1], age, w, x, y, z), cellsY);
    int cell = row * cellsX + cellAt(flownX(settledWholes[at], age, y, z), cellsX);
    cellOf[particle] = cell;
    atomicAdd(cellCount, cell, 1);
  }

  /** The prefix sum has two levels: √cells blocks of √cells cells. */
  void totalBlock(int block) {
    int end = min(cellsX * cellsY * cellsZ, (block + 1) * cellsPerBlock);
    int total = 0;
    for (int cell = block * cellsPerBlock; cell < end; cell++) {
      total += cellCount[cell];
    }
    blockTotal[block] = total;
  }

  void startCells(int block) {
    int start = 0;
    for (int earlier = 0; earlier < block; earlier++) {
      start += blockTotal[earlier];
    }
    int end = min(cellsX * cellsY * cellsZ, (block + 1) * cellsPerBlock);
    for (int cell = block * cellsPerBlock; cell < end; cell++) {
      start += cellCount[cell];
      cellStart[cell + 1] = start;
    }
  }

  /** Counts each cell back down to zero, ready for the next sort. Its members come in any order. */
  void moveToSlot(int particle, int firstStep) {
    int cell = cellOf[particle];
    int remaining = atomicAdd(cellCount, cell, -1);
    int slot = cellStart[cell] + remaining - 1;
    for (int field = 0; field < WHOLES; field++) {
      wholes[WHOLES * slot + field] = settledWholes[WHOLES * particle + field];
    }
    for (int part = 0; part < PARTS; part++) {
      parts[PARTS * slot + part] = settledParts[PARTS * particle + part];
    }
    book(slot, settledWholes[WHOLES * particle + NEXT_JUMP] - firstStep);
  }

  /** Moves a particle's anchor along its heading by so many steps, or back if they are negative. */
  void moveAnchor(int slot, int steps) {
    int at = WHOLES * slot;
    float w = parts[PARTS * slot];
    float x = parts[PARTS * slot + 1];
    float y = parts[PARTS * slot + 2];
    float z = parts[PARTS * slot + 3];
    wholes[at] = flownX(wholes[at], steps, y, z);
    wholes[at + 1] = flownY(wholes[at + 1], steps, w, x, y, z);
    wholes[at + 2] = flownZ(wholes[at + 2], steps, w, x, y, z);
  }

  void settle(int slot) {
    for (int at = WHOLES * slot; at < WHOLES * slot + WHOLES; at++) {
      settledWholes[at] = wholes[at];
    }
    for (int at = PARTS * slot; at < PARTS * slot + PARTS; at++) {
      settledParts[at] = parts[at];
    }
  }

  private int cellAt(int coordinate, int cells) {
    return min(cells - 1, (int) inCells(coordinate, cells));
  }
}
