package org.topoflock.internal.legacy;

import static org.topoflock.internal.engine.Batch.FIELDS;
import static org.topoflock.internal.engine.Batch.QW;
import static org.topoflock.internal.engine.Batch.QX;
import static org.topoflock.internal.engine.Batch.QY;
import static org.topoflock.internal.engine.Batch.QZ;
import static org.topoflock.internal.engine.Batch.X;
import static org.topoflock.internal.engine.Batch.Y;
import static org.topoflock.internal.engine.Batch.Z;

import org.topoflock.model.Parameters;

/** The passes that open an epoch with a counting sort, and the one that closes it. */
abstract class SortPhases extends DeviceState {
  SortPhases(Parameters run, long key, CellGrid grid, boolean onCpu) {
    super(run, key, grid, onCpu);
  }

  /** The cell along one axis; a place outside the box counts as the nearest cell inside. */
  int cellAt(float place, float side, int cells) {
    float scaled = place * ((float) cells / side);
    return min(cells - 1, max(0, (int) scaled));
  }

  void countCell(int particle) {
    int at = FIELDS * particle;
    int row =
        cellAt(settled[at + Z], sideZ, cellsZ) * cellsY + cellAt(settled[at + Y], sideY, cellsY);
    int cell = row * cellsX + cellAt(settled[at + X], sideX, cellsX);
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

  /** Counts each cell back down to zero, ready for the next sort. */
  void joinCell(int particle) {
    int cell = cellOf[particle];
    int remaining = atomicAdd(cellCount, cell, -1);
    cellMembers[cellStart[cell] + remaining - 1] = particle;
  }

  /** Atomics fill a cell in any order, so its members are ranked: sums must repeat bit for bit. */
  void moveToSlot(int particle, int firstStep) {
    int cell = cellOf[particle];
    int slot = cellStart[cell];
    int end = cellStart[cell + 1];
    for (int member = cellStart[cell]; member < end; member++) {
      slot += ((cellMembers[member] - particle) >> 31) & 1;
    }
    for (int field = 0; field < FIELDS; field++) {
      sorted[FIELDS * slot + field] = settled[FIELDS * particle + field];
    }
    sortedTags[TAGS * slot + ID] = settledTags[TAGS * particle + ID];
    sortedTags[TAGS * slot + NEXT_JUMP] = settledTags[TAGS * particle + NEXT_JUMP];
    book(slot, settledTags[TAGS * particle + NEXT_JUMP] - firstStep);
  }

  void settle(int slot) {
    int at = FIELDS * slot;
    float travel = (float) epochSteps * stride;
    float w = sorted[at + QW];
    float x = sorted[at + QX];
    float y = sorted[at + QY];
    float z = sorted[at + QZ];
    settled[at + X] = Flight.intoBox(sorted[at + X] + travel * Flight.headingX(y, z), sideX);
    settled[at + Y] = Flight.intoBox(sorted[at + Y] + travel * Flight.headingY(w, x, y, z), sideY);
    settled[at + Z] = Flight.intoBox(sorted[at + Z] + travel * Flight.headingZ(w, x, y, z), sideZ);
    settled[at + QW] = w;
    settled[at + QX] = x;
    settled[at + QY] = y;
    settled[at + QZ] = z;
    settledTags[TAGS * slot + ID] = sortedTags[TAGS * slot + ID];
    settledTags[TAGS * slot + NEXT_JUMP] = sortedTags[TAGS * slot + NEXT_JUMP];
  }
}
