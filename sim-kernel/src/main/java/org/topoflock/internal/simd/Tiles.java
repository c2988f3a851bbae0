package org.topoflock.internal.simd;

import org.topoflock.internal.engine.CellGrid;

/**
 * The units of work that threads share out. The box is cut along z into bands of whole layers, and
 * each band into strips of consecutive rows. Tiles are numbered up through the bands first, so the
 * jumpers that are open together lie in one strip.
 */
final class Tiles {
  private final int bands;
  private final int strips;
  private final CellGrid grid;
  private final CellSorter sorter;

  Tiles(int wanted, CellGrid grid, CellSorter sorter) {
    this.grid = grid;
    this.sorter = sorter;
    bands = Math.max(1, Math.min(grid.cellsZ(), wanted));
    strips = Math.max(1, Math.min(grid.cellsY(), wanted / bands));
  }

  int count() {
    return bands * strips;
  }

  int firstSlot(int tile) {
    return slotAt(tile % bands, tile / bands);
  }

  int endSlot(int tile) {
    return slotAt(tile % bands, tile / bands + 1);
  }

  private int slotAt(int band, int strip) {
    long firstRow = (long) grid.cellsZ() * band / bands * grid.cellsY();
    long endRow = grid.cellsZ() * (band + 1L) / bands * grid.cellsY();
    return sorter.firstSlot((int) (firstRow + (endRow - firstRow) * strip / strips));
  }
}
