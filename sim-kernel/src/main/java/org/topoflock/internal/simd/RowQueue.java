package org.topoflock.internal.simd;

import static org.topoflock.internal.simd.Lanes.GROUP;

import java.util.Arrays;

/**
 * The rows that open jumpers have yet to search, in the order in which they were first asked for,
 * each with a linked list of its stretches. So one reading of a row serves every jumper near it.
 */
final class RowQueue {
  /** Ends a row's list. */
  static final int NONE = -1;

  private final RowRanges ranges;

  /** For each row, its latest stretch. The number after the last row is never queued. */
  private final int[] latest;

  /** A ring. It cannot overflow, since no row is in it twice. */
  private final int[] queue;

  // Running totals, which may wrap.
  private int entered;
  private int taken;

  RowQueue(RowRanges ranges, int rows) {
    this.ranges = ranges;
    latest = new int[rows + 1];
    Arrays.fill(latest, 0, rows, NONE);
    queue = new int[2 * Integer.highestOneBit(rows)];
  }

  /** Enters the stretches that were last found, and returns a mark for {@link #holdsRowBefore}. */
  int enter(int group, int jumpers, int stencil) {
    for (int stencilRow = 0; stencilRow < stencil; stencilRow++) {
      link(stencilRow * GROUP, ranges.firstStretch(group, stencilRow), jumpers);
    }
    return entered;
  }

  private void link(int firstRow, int firstStretch, int jumpers) {
    int[] rows = ranges.rows;
    int[] stretches = ranges.stretches;
    int[] heads = latest;
    int[] ring = queue;
    int end = entered;
    for (int jumper = 0; jumper < jumpers; jumper++) {
      int row = rows[firstRow + jumper];
      int earlier = heads[row];
      heads[row] = firstStretch + jumper;
      stretches[firstStretch + jumper + RowRanges.EARLIER] = earlier;
      // The row stays in the ring only if it had no stretch. A branch would be mispredicted.
      ring[end & (ring.length - 1)] = row;
      end += earlier >>> 31;
    }
    entered = end;
  }

  boolean holdsRowBefore(int mark) {
    return mark - taken > 0;
  }

  boolean isEmpty() {
    return entered == taken;
  }

  int firstRow() {
    return queue[taken & (queue.length - 1)];
  }

  /** Takes the first row out, and returns the head of its list. */
  int take() {
    int row = firstRow();
    taken++;
    int stretch = latest[row];
    latest[row] = NONE;
    return stretch;
  }
}
