package org.topoflock.internal.legacy;

import org.topoflock.model.Parameters;

/**
 * The units of work in a step, which do not depend on the number of threads. A tile is a few
 * adjacent rows of one layer. Tiles are numbered up through the layers first, so the rows that a
 * tile reads are still cached from the tiles before it, all but those of the highest layer.
 */
final class Tiles {
  /** A few layers of tiles this size fit in a second-level cache. */
  private static final int PARTICLES_PER_TILE = 4000;

  private final CellGrid grid;
  private final int[] cellStart;
  private final int columns;

  Tiles(Parameters run, CellGrid grid, int[] cellStart) {
    this.grid = grid;
    this.cellStart = cellStart;
    double wanted = (double) run.particles() / grid.cellsZ() / PARTICLES_PER_TILE;
    columns = (int) Math.max(1, Math.min(grid.cellsY(), Math.round(wanted)));
  }

  int count() {
    return columns * grid.cellsZ();
  }

  int firstSlot(int tile) {
    return cellStart[cellAt(tile, 0, 0, 0)];
  }

  int endSlot(int tile) {
    return cellStart[cellAt(tile, 1, 0, 0)];
  }

  /** Points the read-ahead at the rows that the tile after this one is the first to need. */
  void aim(ReadAhead ahead, int tile, float reach) {
    int layers = 1 + (int) Math.ceil(reach * grid.cellsZ() / grid.sideZ() - 0.5);
    int rows = Math.round(reach * grid.cellsY() / grid.sideY());
    int firstCell = cellAt(tile, 0, layers, -rows);
    int endCell = cellAt(tile, 1, layers, rows);
    ahead.aim(cellStart, firstCell, endCell);
  }

  /** The first cell of a row near a tile's lower edge (0) or its upper edge (1). */
  private int cellAt(int tile, int edge, int layersUp, int rowsOn) {
    int row = (int) ((long) (tile / grid.cellsZ() + edge) * grid.cellsY() / columns) + rowsOn;
    int layer = (tile + layersUp) % grid.cellsZ();
    return (layer * grid.cellsY() + Math.max(0, Math.min(grid.cellsY(), row))) * grid.cellsX();
  }
}
