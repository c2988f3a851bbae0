package org.topoflock.internal.simd;

import static org.topoflock.internal.simd.Lanes.WIDTH;

/**
 * Brings the next row into the cache while this one is worked on. Java has no prefetch instruction.
 * But if the loops that compute also read on steadily through memory, the CPU's own prefetcher
 * keeps ahead of them.
 */
final class ReadAhead {
  static final int MOST_AT_ONCE = Workspace.BATCH * WIDTH;

  /** What was read. It is kept so that the compiler cannot drop the reads. */
  int seen;

  private int next;
  private int end;

  /** Makes a part of the swarm's state the one to read. */
  void aim(int[] state, int from, int to) {
    end = Math.min(to, state.length - MOST_AT_ONCE);
    next = Math.min(from, end);
  }

  /**
   * The index from which a loop may read one int of each of so many vectors. Once all is read, it
   * is the same each time.
   */
  int take(int vectors) {
    int at = next;
    next = Math.min(end, at + vectors * WIDTH);
    return at;
  }
}
