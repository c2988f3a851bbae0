package org.topoflock.internal.simd;

import static org.topoflock.internal.simd.Lanes.WIDTH;

/**
 * Brings the next row into the cache while this one is worked on. Java has no prefetch instruction.
 * But if the loops that compute also read on steadily through memory, the CPU's own prefetcher
 * keeps ahead of them.
 */
final class ReadAhead {
  /**
   * The ints by which a loop moves on in each turn. Much faster, and the loops would overtake the
   * prefetcher and wait. That depends on the memory, so it does not grow with the vectors.
   */
  static final int STRIDE = 8;

  static final int MOST_AT_ONCE = Workspace.BATCH * STRIDE;

  private static final int CACHE_LINE = 16;

  /** What was read. It is kept so that the compiler cannot drop the reads. */
  final int[] seen = new int[WIDTH];

  private int next;
  private int end;

  /** Makes a part of the swarm's state the one to read. */
  void aim(int[] state, int from, int to) {
    end = Math.min(to, state.length - MOST_AT_ONCE);
    next = Math.min(from, end);
  }

  /**
   * The index from which a loop may read a vector in each of so many turns. Once all is read, it is
   * the same each time.
   */
  int take(int turns) {
    int at = next;
    next = Math.min(end, at + turns * STRIDE);
    return at;
  }

  /** Reads a short part of any array at once, so that its cache misses overlap. */
  void fetch(int[] array, int from, int to) {
    int read = 0;
    for (int at = from; at < to; at += CACHE_LINE) {
      read |= array[at];
    }
    seen[0] |= read;
  }
}
