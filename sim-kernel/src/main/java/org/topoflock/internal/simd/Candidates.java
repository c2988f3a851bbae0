package org.topoflock.internal.simd;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.IntVector.broadcast;
import static jdk.incubator.vector.IntVector.fromArray;
import static org.topoflock.internal.simd.Lanes.BLOCK;
import static org.topoflock.internal.simd.Lanes.INT;
import static org.topoflock.internal.simd.Lanes.INTS;
import static org.topoflock.internal.simd.Lanes.ORIGIN;
import static org.topoflock.internal.simd.Lanes.SHIFT;
import static org.topoflock.internal.simd.Lanes.WIDTH;
import static org.topoflock.internal.simd.RowRanges.BALL;
import static org.topoflock.internal.simd.RowRanges.EARLIER;
import static org.topoflock.internal.simd.RowRanges.HIGH;
import static org.topoflock.internal.simd.RowRanges.LOW;
import static org.topoflock.internal.simd.Workspace.BALL_OF;
import static org.topoflock.internal.simd.Workspace.BATCH;
import static org.topoflock.internal.simd.Workspace.BLOCK_OF;

import java.util.stream.IntStream;
import jdk.incubator.vector.IntVector;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.CellGrid;

/**
 * A list of blocks, each to be tested against one ball. It is flat, so that the loops over it have
 * no branch to guess. No block is listed twice for a ball.
 */
final class Candidates {
  /** Listing pauses at this length. */
  private static final int ROOM = 2048;

  /** The blocks of a stretch that are listed without a loop. */
  private static final int AT_ONCE = Math.max(16, WIDTH);

  /** The same where neighbours are few. */
  private static final int SHORT = Math.max(8, WIDTH);

  /** Where the balls start in the list. The blocks come before them. */
  private static final int BALLS = ROOM + AT_ONCE + BATCH;

  /** Where the swarm's first blocks end, one in each lane. */
  private static final int[] ENDS =
      IntStream.rangeClosed(1, WIDTH).map(block -> ORIGIN + block * BLOCK).toArray();

  private final Workspace workspace;
  private final int[] stretches;
  private final int[] cellStart;
  private final int cellsX;

  private final int[] list = new int[2 * BALLS];
  int count;

  /** The slots of a long stretch that were listed before room ran out. */
  private int listedSlots;

  Candidates(Workspace workspace, RowRanges ranges, CellGrid grid, CellSorter sorter) {
    this.workspace = workspace;
    stretches = ranges.stretches;
    cellStart = sorter.cellStart;
    cellsX = grid.cellsX();
  }

  /**
   * Lists the blocks of a row's stretch, and of those that wait before it. If room runs out, it
   * returns the stretch with which the next call must go on.
   */
  int list(int row, int stretch) {
    int cells = row * (cellsX + 1);
    int next = stretch;
    while ((next = listPlain(cells, next)) != RowQueue.NONE && listAny(row, next)) {
      next = stretches[next + EARLIER];
    }
    return next;
  }

  /**
   * Fills the workspace's batch with the candidates from one on, and returns their number. If that
   * is odd, the last is repeated for the rough test, which takes two at a time.
   */
  int batchFrom(int first) {
    int[] work = workspace.memory;
    int[] entries = list;
    int from = Lanes.bounded(first);
    for (int i = 0; i < BATCH; i += WIDTH) {
      INT.cast(fromArray(INTS, entries, from + i)).intoArray(work, BLOCK_OF + i);
      INT.cast(fromArray(INTS, entries, from + BALLS + i)).intoArray(work, BALL_OF + i);
    }
    int last = Math.min(BATCH, count - first) - 1;
    work[BLOCK_OF + (last | 1)] = entries[first + last];
    work[BALL_OF + (last | 1)] = entries[first + BALLS + last];
    return last + 1;
  }

  /** Stops at a stretch that is long or wraps. A loop without a call keeps its registers. */
  private int listPlain(int cells, int stretch) {
    int[] fields = stretches;
    int[] starts = cellStart;
    int[] entries = list;
    IntVector ends = INT.cast(fromArray(INTS, ENDS, 0));
    int listed = count;
    int next = stretch;
    while ((next | (ROOM - 1 - listed)) >= 0) {
      int at = Lanes.bounded(next);
      int low = fields[at + LOW];
      int earlier = fields[at + EARLIER];
      int high = fields[at + HIGH];
      if ((low | (cellsX - high)) < 0) {
        break;
      }
      int first = starts[cells + low] >> SHIFT;
      int length = ((starts[cells + high] + WIDTH - 1) >> SHIFT) - first;
      if (length > AT_ONCE) {
        break;
      }
      // Whole vectors of entries are written, and the next stretch overwrites those too many.
      IntVector ball = INT.cast(broadcast(INTS, fields[at + BALL]));
      IntVector own = INT.cast(ends.add(first * BLOCK));
      for (int done = 0; done < AT_ONCE; done += WIDTH) {
        ball.intoArray(entries, Lanes.bounded(listed) + BALLS + done);
        INT.cast(own.add(done * BLOCK)).intoArray(entries, Lanes.bounded(listed) + done);
      }
      listed += length;
      next = earlier;
    }
    count = listed;
    return next;
  }

  /**
   * Lists stretches whose blocks are known, until one is long or room runs out. Returns how far it
   * came.
   *
   * @param starts where each one's first block is, counted from the swarm's first
   */
  int listShort(int[] starts, int[] lengths, int[] balls, int from, int to) {
    int[] entries = list;
    IntVector ends = INT.cast(fromArray(INTS, ENDS, 0));
    int listed = count;
    int next = from;
    for (; next < to && lengths[next] <= SHORT && listed < ROOM; next++) {
      IntVector ball = INT.cast(broadcast(INTS, balls[next]));
      IntVector own = INT.cast(ends.add(starts[next]));
      for (int done = 0; done < SHORT; done += WIDTH) {
        ball.intoArray(entries, Lanes.bounded(listed) + BALLS + done);
        INT.cast(own.add(done * BLOCK)).intoArray(entries, Lanes.bounded(listed) + done);
      }
      listed += lengths[next];
    }
    count = listed;
    return next;
  }

  boolean isFull() {
    return count >= ROOM;
  }

  /** Goes round the row as a ring of blocks, once at most. Tells whether all found room. */
  boolean listAny(int row, int stretch) {
    int cells = row * (cellsX + 1);
    int low = stretches[stretch + LOW];
    int span = Math.min(cellsX, stretches[stretch + HIGH] - low);
    low = Math.floorMod(low, cellsX);
    int rowEnd = Lanes.padded(cellStart[cells + cellsX]);
    int ring = rowEnd - cellStart[cells];
    int from = cellStart[cells + low] & -WIDTH;
    int high = low + span;
    int to = high <= cellsX ? cellStart[cells + high] : cellStart[cells + high - cellsX] + ring;
    int slots = Math.min(ring, Lanes.padded(to) - from);
    while (listedSlots < slots) {
      if (isFull()) {
        return false;
      }
      int first = from + listedSlots - (from + listedSlots < rowEnd ? 0 : ring);
      int length = Math.min(WIDTH * WIDTH, Math.min(slots - listedSlots, rowEnd - first));
      INT.cast(INT.cast(fromArray(INTS, ENDS, 0)).add(Batch.FIELDS * first)).intoArray(list, count);
      INT.cast(broadcast(INTS, stretches[stretch + BALL])).intoArray(list, BALLS + count);
      count += length >> SHIFT;
      listedSlots += length;
    }
    listedSlots = 0;
    return true;
  }
}
