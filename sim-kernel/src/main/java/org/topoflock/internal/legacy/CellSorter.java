package org.topoflock.internal.legacy;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.IntVector.broadcast;
import static jdk.incubator.vector.IntVector.fromArray;
import static org.topoflock.internal.legacy.Lanes.BLOCK;
import static org.topoflock.internal.legacy.Lanes.FLOAT;
import static org.topoflock.internal.legacy.Lanes.FLOATS;
import static org.topoflock.internal.legacy.Lanes.INT;
import static org.topoflock.internal.legacy.Lanes.INTS;
import static org.topoflock.internal.legacy.Lanes.QW;
import static org.topoflock.internal.legacy.Lanes.QX;
import static org.topoflock.internal.legacy.Lanes.QY;
import static org.topoflock.internal.legacy.Lanes.QZ;
import static org.topoflock.internal.legacy.Lanes.ROUNDER;
import static org.topoflock.internal.legacy.Lanes.ROUNDER_BITS;
import static org.topoflock.internal.legacy.Lanes.SHIFT;
import static org.topoflock.internal.legacy.Lanes.WIDTH;
import static org.topoflock.internal.legacy.Lanes.X;
import static org.topoflock.internal.legacy.Lanes.Y;
import static org.topoflock.internal.legacy.Lanes.Z;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import org.topoflock.internal.engine.WorkerThreads;

/**
 * A stable counting sort by cell. Each thread owns a range of cells and reads its sources in order,
 * so the result is the same for any number of threads.
 */
final class CellSorter {
  private static final int CHUNK = 2048;

  private final CellGrid grid;
  private final int[] cellOf;
  private final int[] lowestCell;
  private final int[] highestCell;

  /** After a sort, cell c holds the slots from cellStart[c] up to cellStart[c + 1]. */
  final int[] cellStart;

  CellSorter(CellGrid grid, int particles) {
    this.grid = grid;
    cellOf = new int[Lanes.padded(particles)];
    lowestCell = new int[(particles + CHUNK - 1) / CHUNK];
    highestCell = new int[lowestCell.length];
    cellStart = new int[grid.cells() + 1];
  }

  /** Moves the anchors of one swarm to where its particles are, and sorts it into the other. */
  void sort(Swarm from, float travel, Swarm to, WorkerThreads workers) {
    workers.forEach(lowestCell.length, (member, chunk) -> settle(from, travel, chunk));
    int parts = workers.size();
    int[] totals = new int[parts];
    workers.forEach(
        parts,
        (member, part) -> totals[part] = count(from, edge(part, parts), edge(part + 1, parts)));
    workers.forEach(
        parts,
        (member, part) -> {
          int firstSlot = Arrays.stream(totals, 0, part).sum();
          scatter(from, to, edge(part, parts), edge(part + 1, parts), firstSlot);
        });
  }

  private int edge(int part, int parts) {
    return (int) ((long) grid.cells() * part / parts);
  }

  private void settle(Swarm swarm, float travel, int chunk) {
    int from = chunk * CHUNK;
    int to = Math.min(swarm.count, from + CHUNK);
    fly(swarm.state, from, to, travel);
    Arrays.fill(cellOf, from, Lanes.padded(to), 0);
    wrapAndBin(swarm.state, from, to, Z, grid.sideZ(), grid.cellsZ());
    wrapAndBin(swarm.state, from, to, Y, grid.sideY(), grid.cellsY());
    wrapAndBin(swarm.state, from, to, X, grid.sideX(), grid.cellsX());
    Arrays.fill(cellOf, to, Lanes.padded(to), cellOf[from]);
    recordCellRange(chunk, from, to);
  }

  private static void fly(float[] state, int from, int to, float travel) {
    FloatVector twice = FLOAT.cast(broadcast(FLOATS, 2 * travel));
    for (int slot = from; slot < to; slot += WIDTH) {
      int at = (slot >> SHIFT) * BLOCK;
      FloatVector w = FLOAT.cast(fromArray(FLOATS, state, at + QW));
      FloatVector x = FLOAT.cast(fromArray(FLOATS, state, at + QX));
      FloatVector y = FLOAT.cast(fromArray(FLOATS, state, at + QY));
      FloatVector z = FLOAT.cast(fromArray(FLOATS, state, at + QZ));
      FLOAT
          .cast(broadcast(FLOATS, 0.5f))
          .sub(y.fma(y, z.mul(z)))
          .fma(twice, FLOAT.cast(fromArray(FLOATS, state, at + X)))
          .intoArray(state, at + X);
      x.fma(y, w.mul(z))
          .fma(twice, FLOAT.cast(fromArray(FLOATS, state, at + Y)))
          .intoArray(state, at + Y);
      x.mul(z)
          .sub(w.mul(y))
          .fma(twice, FLOAT.cast(fromArray(FLOATS, state, at + Z)))
          .intoArray(state, at + Z);
    }
  }

  /** Wraps one coordinate into the box, and appends its cell as the next digit of the index. */
  private void wrapAndBin(float[] state, int from, int to, int field, float side, int cells) {
    float perLength = cells / side;
    for (int slot = from; slot < to; slot += WIDTH) {
      int at = (slot >> SHIFT) * BLOCK + field;
      FloatVector place = FLOAT.cast(fromArray(FLOATS, state, at));
      place = place.blend(place.add(side), place.lt(0f));
      place = place.blend(place.sub(side), place.compare(VectorOperators.GE, side));
      place.intoArray(state, at);
      IntVector cell =
          INT.cast(place.mul(perLength).sub(0.5f).add(ROUNDER).reinterpretAsInts())
              .sub(ROUNDER_BITS);
      INT.cast(fromArray(INTS, cellOf, slot))
          .mul(cells)
          .add(cell.max(0).min(cells - 1))
          .intoArray(cellOf, slot);
    }
  }

  private void recordCellRange(int chunk, int from, int to) {
    IntVector lowest = INT.cast(broadcast(INTS, Integer.MAX_VALUE));
    IntVector highest = INT.cast(broadcast(INTS, 0));
    for (int slot = from; slot < to; slot += WIDTH) {
      IntVector cell = INT.cast(fromArray(INTS, cellOf, slot));
      lowest = cell.min(INT.cast(lowest));
      highest = cell.max(INT.cast(highest));
    }
    lowestCell[chunk] = INT.cast(lowest).reduceLanes(VectorOperators.MIN);
    highestCell[chunk] = INT.cast(highest).reduceLanes(VectorOperators.MAX);
  }

  /** Counts each cell c of a range into cellStart[c + 1], and returns the range's total. */
  private int count(Swarm swarm, int firstCell, int endCell) {
    Arrays.fill(cellStart, firstCell + 1, endCell + 1, 0);
    int total = 0;
    for (int chunk = 0; chunk < lowestCell.length; chunk++) {
      if (highestCell[chunk] >= firstCell && lowestCell[chunk] < endCell) {
        total += countChunk(chunk * CHUNK, swarm.count, firstCell, endCell);
      }
    }
    return total;
  }

  private int countChunk(int from, int count, int firstCell, int endCell) {
    int total = 0;
    for (int slot = from; slot < Math.min(count, from + CHUNK); slot++) {
      int cell = cellOf[slot];
      if (cell >= firstCell && cell < endCell) {
        cellStart[cell + 1]++;
        total++;
      }
    }
    return total;
  }

  /** Uses cellStart[c + 1] as the cursor of cell c, which leaves it at the start of the next. */
  private void scatter(Swarm from, Swarm to, int firstCell, int endCell, int firstSlot) {
    int next = firstSlot;
    for (int cell = firstCell; cell < endCell; cell++) {
      int members = cellStart[cell + 1];
      cellStart[cell + 1] = next;
      next += members;
    }
    for (int chunk = 0; chunk < lowestCell.length; chunk++) {
      if (highestCell[chunk] >= firstCell && lowestCell[chunk] < endCell) {
        scatterChunk(from, to, chunk * CHUNK, firstCell, endCell);
      }
    }
  }

  private void scatterChunk(Swarm from, Swarm to, int first, int firstCell, int endCell) {
    float[] source = from.state;
    float[] target = to.state;
    for (int slot = first; slot < Math.min(from.count, first + CHUNK); slot++) {
      int cell = cellOf[slot];
      if (cell >= firstCell && cell < endCell) {
        int newSlot = cellStart[cell + 1]++;
        int read = Lanes.offsetOf(slot);
        int write = Lanes.offsetOf(newSlot);
        for (int field = 0; field < BLOCK; field += WIDTH) {
          target[write + field] = source[read + field];
        }
        to.tags[newSlot] = from.tags[slot];
      }
    }
  }
}
