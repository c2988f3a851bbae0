package org.topoflock.internal.simd;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.IntVector.broadcast;
import static jdk.incubator.vector.IntVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2F;
import static org.topoflock.internal.arithmetic.Portable.ROUNDER;
import static org.topoflock.internal.simd.Anchors.PLACES;
import static org.topoflock.internal.simd.Lanes.FLOAT;
import static org.topoflock.internal.simd.Lanes.FLOATS;
import static org.topoflock.internal.simd.Lanes.INT;
import static org.topoflock.internal.simd.Lanes.INTS;
import static org.topoflock.internal.simd.Lanes.QW;
import static org.topoflock.internal.simd.Lanes.ROUNDER_BITS;
import static org.topoflock.internal.simd.Lanes.SHIFT;
import static org.topoflock.internal.simd.Lanes.WIDTH;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import org.topoflock.internal.arithmetic.Flight;
import org.topoflock.internal.engine.CellGrid;
import org.topoflock.internal.engine.WorkerThreads;

/**
 * Sorts the particles by cell, with a counting sort in which each thread owns some rows. A row is
 * padded to whole blocks, so no block belongs to two rows and none is summed twice. Cell 0 is at
 * the middle of the box, where a coordinate read as a signed int is least.
 */
final class CellSorter {
  /** The slots that a thread takes at once. */
  static final int CHUNK = 1024;

  private final CellGrid grid;
  private final Flight flight;
  private final int[] cellsAlong;
  private final int[] cellOf;
  private final int[] lowestCell;
  private final int[] highestCell;

  /**
   * Each row's first entry of {@link #cellStart} again, close together so that they stay cached.
   */
  private final int[] rowStart;

  /** The entries of a row in {@link #cellStart}: one for each cell, and one for its end. */
  final int pitch;

  /** After a sort, a cell holds the slots from its entry up to the next. */
  final int[] cellStart;

  /** The last entry of {@link #cellStart}, which belongs to no row and lies far past any slot. */
  final int beyond;

  CellSorter(CellGrid grid, Flight flight, int capacity) {
    this.grid = grid;
    this.flight = flight;
    cellsAlong = new int[] {grid.cellsX(), grid.cellsY(), grid.cellsZ()};
    cellOf = new int[capacity];
    lowestCell = new int[(capacity + CHUNK - 1) / CHUNK];
    highestCell = new int[lowestCell.length];
    pitch = grid.cellsX() + 1;
    rowStart = new int[grid.rows() + 1];
    beyond = grid.rows() * pitch;
    cellStart = new int[beyond + 1];
    cellStart[beyond] = 1 << 30;
  }

  /** Sorts one swarm into the other, by where its particles are at an age. */
  void sort(Swarm from, int age, Swarm to, WorkerThreads workers) {
    int parts = workers.size();
    int[][] places = new int[parts][3 * CHUNK];
    workers.forEach(
        (from.slots + CHUNK - 1) / CHUNK,
        (member, chunk) -> findCells(from, age, chunk, places[member]));
    int[] totals = new int[parts];
    workers.forEach(
        parts,
        (member, part) -> totals[part] = count(from, edge(part, parts), edge(part + 1, parts)));
    workers.forEach(
        parts,
        (member, part) ->
            scatter(
                from,
                to,
                edge(part, parts),
                edge(part + 1, parts),
                Arrays.stream(totals, 0, part).sum()));
    to.slots = Arrays.stream(totals).sum();
    rowStart[grid.rows()] = to.slots;
  }

  /** Where a row starts after a sort. The number of rows stands for the end of the last. */
  int firstSlot(int row) {
    return rowStart[row];
  }

  private int edge(int part, int parts) {
    return (int) ((long) grid.rows() * part / parts) * pitch;
  }

  private void findCells(Swarm swarm, int age, int chunk, int[] places) {
    int from = chunk * CHUNK;
    int blocks = (Math.min(swarm.slots, from + CHUNK) - from) >> SHIFT;
    Anchors.fly(swarm.state, Lanes.offsetOf(from), blocks, flight, age, places, 0, PLACES);
    Arrays.fill(cellOf, from, from + blocks * WIDTH, 0);
    // As a loop, the call is inlined only once, and the method stays small enough (see Lanes).
    for (int axis = 2; axis >= 0; axis--) {
      appendDigit(
          places,
          axis * WIDTH,
          cellsAlong[axis],
          axis == 0 ? pitch : cellsAlong[axis],
          from,
          blocks);
    }
    markPaddingAndRange(swarm.state, chunk, from, blocks);
  }

  /**
   * Builds up each slot's cell number: multiplies it by the base, and adds the cell along an axis.
   */
  private void appendDigit(int[] places, int field, int cells, int base, int from, int blocks) {
    FloatVector perUnit = FLOAT.cast(broadcast(FLOATS, cells * 0x1p-32f));
    FloatVector middle = FLOAT.cast(broadcast(FLOATS, cells * 0.5f - 0.5f));
    for (int block = 0; block < blocks; block++) {
      FloatVector place =
          FLOAT
              .cast(
                  INT.cast(fromArray(INTS, places, block * PLACES + field))
                      .convertShape(I2F, FLOATS, 0))
              .fma(perUnit, middle);
      IntVector cell = INT.cast(place.add(ROUNDER).reinterpretAsInts()).sub(ROUNDER_BITS);
      INT.cast(
              INT.cast(fromArray(INTS, cellOf, from + block * WIDTH))
                  .mul(base)
                  .add(cell.max(0).min(cells - 1)))
          .intoArray(cellOf, from + block * WIDTH);
    }
  }

  /**
   * Gives padding the cell −1, and notes the chunk's lowest and highest cell, by which a thread
   * skips chunks that hold nothing for it. Padding has w = 0, which no particle has.
   */
  private void markPaddingAndRange(int[] state, int chunk, int from, int blocks) {
    IntVector lowest = INT.cast(broadcast(INTS, Integer.MAX_VALUE));
    IntVector highest = INT.cast(broadcast(INTS, 0));
    for (int slot = from; slot < from + blocks * WIDTH; slot += WIDTH) {
      IntVector padding =
          INT.cast(fromArray(INTS, state, Lanes.offsetOf(slot) + QW))
              .and(Integer.MAX_VALUE)
              .sub(1)
              .lanewise(ASHR, 31);
      IntVector cell = INT.cast(INT.cast(fromArray(INTS, cellOf, slot)).or(padding));
      cell.intoArray(cellOf, slot);
      lowest = cell.and(Integer.MAX_VALUE).min(INT.cast(lowest));
      highest = cell.max(INT.cast(highest));
    }
    lowestCell[chunk] = INT.cast(lowest).reduceLanes(VectorOperators.MIN);
    highestCell[chunk] = INT.cast(highest).reduceLanes(VectorOperators.MAX);
  }

  /**
   * Counts each cell of some rows into the entry after its own, and returns the slots that they
   * need.
   */
  private int count(Swarm swarm, int firstCell, int endCell) {
    Arrays.fill(cellStart, firstCell, endCell, 0);
    for (int first = 0; first < swarm.slots; first += CHUNK) {
      if (touches(first / CHUNK, firstCell, endCell)) {
        countChunk(first, Math.min(swarm.slots, first + CHUNK), firstCell, endCell);
      }
    }
    int total = 0;
    for (int row = firstCell; row < endCell; row += pitch) {
      for (int entry = row; entry < row + pitch; entry++) {
        total += cellStart[entry];
      }
      total = Lanes.padded(total);
    }
    return total;
  }

  private boolean touches(int chunk, int firstCell, int endCell) {
    return highestCell[chunk] >= firstCell && lowestCell[chunk] < endCell;
  }

  private void countChunk(int from, int to, int firstCell, int endCell) {
    for (int slot = from; slot < to; slot++) {
      int cell = cellOf[slot];
      if (cell >= firstCell && cell < endCell) {
        cellStart[cell + 1]++;
      }
    }
  }

  /**
   * Moves the particles of some rows to their new slots. The entry after a cell's own counts where
   * its next particle goes, so when all are moved it has reached the start of the next cell.
   */
  private void scatter(Swarm from, Swarm to, int firstCell, int endCell, int firstSlot) {
    int next = firstSlot;
    for (int row = firstCell; row < endCell; row += pitch) {
      rowStart[row / pitch] = next;
      for (int entry = row; entry < row + pitch; entry++) {
        int members = cellStart[entry];
        cellStart[entry] = next;
        next += members;
      }
      to.padFrom(next);
      next = Lanes.padded(next);
    }
    for (int first = 0; first < from.slots; first += CHUNK) {
      if (touches(first / CHUNK, firstCell, endCell)) {
        scatterChunk(from, to, first, firstCell, endCell);
      }
    }
  }

  private void scatterChunk(Swarm from, Swarm to, int first, int firstCell, int endCell) {
    int[] source = from.state;
    int[] target = to.state;
    long[] sourceTags = from.tags;
    long[] targetTags = to.tags;
    int[] cells = cellOf;
    int[] cursors = cellStart;
    int end = Math.min(from.slots, first + CHUNK);
    for (int slot = first; slot < end; slot++) {
      int cell = cells[slot];
      if (cell >= firstCell && cell < endCell) {
        int newSlot = cursors[cell + 1]++;
        Lanes.copy(source, Lanes.offsetOf(slot), target, Lanes.offsetOf(newSlot));
        targetTags[newSlot] = sourceTags[slot];
      }
    }
  }
}
