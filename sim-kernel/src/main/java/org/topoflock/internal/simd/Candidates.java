package org.topoflock.internal.simd;

import static jdk.incubator.vector.IntVector.fromArray;
import static org.topoflock.internal.simd.Lanes.GROUP;
import static org.topoflock.internal.simd.Lanes.INT;
import static org.topoflock.internal.simd.Lanes.INTS;
import static org.topoflock.internal.simd.Lanes.LANE;
import static org.topoflock.internal.simd.Lanes.SHIFT;
import static org.topoflock.internal.simd.Lanes.WIDTH;

import java.util.Arrays;
import jdk.incubator.vector.IntVector;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.engine.CellGrid;

/**
 * The blocks that each jumper of one vector must test, in one list, jumper after jumper. An entry
 * is the block's first slot plus the jumper's lane. No block is listed twice for a jumper.
 */
final class Candidates {
  /** Where a sketch pays, stretches are long, and one narrow vector seldom lists them whole. */
  private static final boolean TWO_VECTORS_IF_SKETCHED = WIDTH < 16;

  private final RowRanges rows;
  private final int[] cellStart;
  private final int cellsX;
  private final int[] ends = new int[WIDTH];
  private int count;
  private int[] list = new int[64 * WIDTH];

  /** The same entries with the blocks' slots in the sketch, if there is one. */
  private int[] listInSketch = new int[list.length];

  private int @Nullable [] shifts;

  Candidates(RowRanges rows, CellGrid grid, CellSorter sorter) {
    this.rows = rows;
    cellStart = sorter.cellStart;
    cellsX = grid.cellsX();
  }

  static int laneOf(int entry) {
    return entry & (WIDTH - 1);
  }

  /**
   * Lists the blocks of so many jumpers of the group, from one that starts a vector.
   *
   * @param sketch one that covers the group, if there is one
   */
  void find(int first, int jumpers, @Nullable Sketch sketch) {
    shifts = sketch == null ? null : sketch.shiftOf;
    count = 0;
    for (int lane = 0; lane < jumpers; lane++) {
      listStretches(first + lane);
      if (rows.crossesFace(first + lane)) {
        listWrappedParts(first + lane);
      }
      ends[lane] = count;
    }
  }

  int[] list() {
    return list;
  }

  int[] listInSketch() {
    return listInSketch;
  }

  int count() {
    return count;
  }

  /** Where the entries of the jumper in a lane end. */
  int end(int lane) {
    return ends[lane];
  }

  private void listStretches(int jumper) {
    int[] from = rows.from;
    int[] to = rows.to;
    int[] row = rows.row;
    int stencil = rows.stencil;
    int atOnce = shifts != null && TWO_VECTORS_IF_SKETCHED ? 2 * WIDTH : WIDTH;
    reserve(count + stencil * atOnce);
    int[] entries = list;
    int[] moved = listInSketch;
    int[] shift = shifts;
    int listed = count;
    IntVector ramp = INT.cast(INT.cast(fromArray(INTS, LANE, 0)).mul(WIDTH).add(laneOf(jumper)));
    int at = jumper;
    for (; at < stencil * GROUP; at += GROUP) {
      int first = from[at] & -WIDTH;
      int blocks = (to[at] - first + WIDTH - 1) >> SHIFT;
      if (blocks > atOnce) {
        break;
      }
      // Whole vectors of entries are written, and the next stretch overwrites those too many.
      IntVector own = INT.cast(ramp.add(first));
      own.intoArray(entries, listed);
      if (shift != null) {
        IntVector sketched = INT.cast(own.add(shift[row[at]]));
        sketched.intoArray(moved, listed);
        if (TWO_VECTORS_IF_SKETCHED) {
          INT.cast(own.add(WIDTH * WIDTH)).intoArray(entries, listed + WIDTH);
          INT.cast(sketched.add(WIDTH * WIDTH)).intoArray(moved, listed + WIDTH);
        }
      }
      listed += blocks;
    }
    count = listed;
    for (; at < stencil * GROUP; at += GROUP) {
      append(from[at], to[at], at);
    }
  }

  /** Lists what lies at the other end of each row, up to the blocks that are listed already. */
  private void listWrappedParts(int jumper) {
    for (int at = jumper; at < rows.stencil * GROUP; at += GROUP) {
      int row = rows.row[at] * (cellsX + 1);
      if (rows.low[at] < 0) {
        int tail = cellStart[row + Math.max(0, rows.low[at] + cellsX)];
        append(Math.max(tail, Lanes.padded(rows.to[at])), cellStart[row + cellsX], at);
      }
      if (rows.high[at] > cellsX) {
        int head = cellStart[row + Math.min(cellsX, rows.high[at] - cellsX)];
        append(cellStart[row], Math.min(head, rows.from[at] & -WIDTH), at);
      }
    }
  }

  /** Lists the blocks that hold some slots of the row at an index of the {@link RowRanges}. */
  private void append(int firstSlot, int endSlot, int at) {
    int first = firstSlot & -WIDTH;
    int blocks = (Lanes.padded(endSlot) - first) >> SHIFT;
    reserve(count + blocks + WIDTH);
    int shift = shifts == null ? 0 : shifts[rows.row[at]];
    int done = 0;
    do {
      IntVector entries =
          INT.cast(
              INT.cast(fromArray(INTS, LANE, 0)).mul(WIDTH).add(first + done * WIDTH + laneOf(at)));
      entries.intoArray(list, count + done);
      INT.cast(entries.add(shift)).intoArray(listInSketch, count + done);
      done += WIDTH;
    } while (done < blocks);
    count += blocks;
  }

  private void reserve(int length) {
    if (length > list.length) {
      list = Arrays.copyOf(list, length + length / 2);
      listInSketch = Arrays.copyOf(listInSketch, list.length);
    }
  }
}
