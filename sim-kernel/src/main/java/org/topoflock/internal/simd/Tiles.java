package org.topoflock.internal.simd;

import org.topoflock.internal.engine.CellGrid;

/**
 * The units of work. The box is cut into bands of whole layers, and each band into parts of
 * consecutive rows. Tiles are numbered up through the bands first, so most rows that one reads are
 * still cached from the last.
 */
final class Tiles {
  private final int bands;
  private final int parts;
  private final CellGrid grid;
  private final CellSorter sorter;

  Tiles(int wanted, CellGrid grid, CellSorter sorter) {
    this.grid = grid;
    this.sorter = sorter;
    bands = Math.max(1, Math.min(grid.cellsZ(), wanted));
    parts = Math.max(1, Math.min(grid.cellsY(), wanted / bands));
  }

  int count() {
    return bands * parts;
  }

  int firstSlot(int tile) {
    return slotAt(tile % bands, tile / bands);
  }

  int endSlot(int tile) {
    return slotAt(tile % bands, tile / bands + 1);
  }

  private int slotAt(int band, int part) {
    long firstRow = (long) grid.cellsZ() * band / bands * grid.cellsY();
    long endRow = grid.cellsZ() * (band + 1L) / bands * grid.cellsY();
    int entry = (int) (firstRow + (endRow - firstRow) * part / parts) * sorter.pitch;
    return entry == 0 ? 0 : Lanes.padded(sorter.cellStart[entry - 1]);
  }
}
