package org.topoflock.internal.simd;

import org.topoflock.internal.engine.CellGrid;

/** The units of work in a step: runs of consecutive rows. */
final class Tiles {
  private final int rows;
  private final CellSorter sorter;
  private final int count;

  Tiles(int wanted, CellGrid grid, CellSorter sorter) {
    this.sorter = sorter;
    rows = grid.rows();
    count = Math.max(1, Math.min(rows, wanted));
  }

  int count() {
    return count;
  }

  int firstSlot(int tile) {
    int entry = (int) ((long) rows * tile / count) * sorter.pitch;
    return entry == 0 ? 0 : Lanes.padded(sorter.cellStart[entry - 1]);
  }

  int endSlot(int tile) {
    return firstSlot(tile + 1);
  }
}
