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

import java.util.Arrays;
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

  /** Where the swarm's first blocks end, one in each lane. */
  private static final int[] ENDS =
      IntStream.rangeClosed(1, WIDTH).map(block -> ORIGIN + block * BLOCK).toArray();

  private final int[] stretches;
  private final int[] cellStart;
  private final int cellsX;

  int count;

  /** Where each block ends in the swarm's state, for {@link Lanes#blockBefore}. */
  int[] blocks = new int[ROOM + AT_ONCE];

  /** Where each ball starts in the {@link Workspace}. */
  int[] balls = new int[blocks.length];

  Candidates(RowRanges ranges, CellGrid grid, CellSorter sorter) {
    stretches = ranges.stretches;
    cellStart = sorter.cellStart;
    cellsX = grid.cellsX();
  }

  /**
   * Lists the blocks of a row's stretch, and of those that wait before it. Returns the first for
   * which there was no room, if any.
   */
  int list(int row, int stretch) {
    int next = stretch;
    while ((next = listPlain(row * (cellsX + 1), next)) != RowQueue.NONE && count < ROOM) {
      listAny(row * (cellsX + 1), next);
      next = stretches[next + EARLIER];
    }
    return next;
  }

  /** Stops at a stretch that is long or wraps. A loop without a call keeps its registers. */
  private int listPlain(int cells, int stretch) {
    int[] fields = stretches;
    int[] starts = cellStart;
    int[] toBlocks = blocks;
    int[] toBalls = balls;
    IntVector ends = INT.cast(fromArray(INTS, ENDS, 0));
    int mostHigh = cellsX;
    int listed = count;
    int at = stretch;
    while (at >= 0 && listed < ROOM) {
      int low = fields[at + LOW];
      int earlier = fields[at + EARLIER];
      int high = fields[at + HIGH];
      if ((low | (mostHigh - high)) < 0) {
        break;
      }
      int first = starts[cells + low] & -WIDTH;
      int length = (starts[cells + high] - first + WIDTH - 1) >> SHIFT;
      if (length > AT_ONCE) {
        break;
      }
      // Whole vectors of entries are written, and the next stretch overwrites those too many.
      IntVector ball = INT.cast(broadcast(INTS, fields[at + BALL]));
      IntVector own = INT.cast(ends.add(Batch.FIELDS * first));
      for (int done = 0; done < AT_ONCE; done += WIDTH) {
        ball.intoArray(toBalls, Workspace.bounded(listed) + done);
        INT.cast(own.add(done * BLOCK)).intoArray(toBlocks, Workspace.bounded(listed) + done);
      }
      listed += length;
      at = earlier;
    }
    count = listed;
    return at;
  }

  private void listAny(int cells, int stretch) {
    int low = stretches[stretch + LOW];
    int high = stretches[stretch + HIGH];
    int ball = stretches[stretch + BALL];
    int from = cellStart[cells];
    int to = cellStart[cells + cellsX];
    if (low >= 0 && high <= cellsX) {
      from = cellStart[cells + low];
      to = cellStart[cells + high];
    } else if (high - low < cellsX) {
      // The row's end, and then its start up to the blocks that are listed already.
      int tail = cellStart[cells + (low < 0 ? low + cellsX : low)];
      append(tail, to, ball);
      to = Math.min(cellStart[cells + (low < 0 ? high : high - cellsX)], tail & -WIDTH);
    }
    append(from, to, ball);
  }

  /** Lists the blocks that hold some slots. */
  private void append(int firstSlot, int endSlot, int ball) {
    int first = firstSlot & -WIDTH;
    int length = (Lanes.padded(endSlot) - first) >> SHIFT;
    if (count + length + WIDTH > blocks.length) {
      blocks = Arrays.copyOf(blocks, count + 2 * length + WIDTH);
      balls = Arrays.copyOf(balls, blocks.length);
    }
    int done = 0;
    do {
      INT.cast(INT.cast(fromArray(INTS, ENDS, 0)).add(Batch.FIELDS * first + done * BLOCK))
          .intoArray(blocks, count + done);
      INT.cast(broadcast(INTS, ball)).intoArray(balls, count + done);
      done += WIDTH;
    } while (done < length);
    count += length;
  }
}
