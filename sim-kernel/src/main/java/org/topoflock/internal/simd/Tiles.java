package org.topoflock.internal.simd;

import org.topoflock.internal.engine.CellGrid;

/** The units of work that threads share out: runs of consecutive rows. */
final class Tiles {
  private final int count;
  private final int rows;
  private final CellSorter sorter;

  Tiles(int wanted, CellGrid grid, CellSorter sorter) {
    this.sorter = sorter;
    rows = grid.rows();
    count = Math.max(1, Math.min(rows, wanted));
  }

  int count() {
    return count;
  }

  int firstSlot(int tile) {
    return sorter.firstSlot((int) ((long) rows * tile / count));
  }

  int endSlot(int tile) {
    return firstSlot(tile + 1);
  }
}
