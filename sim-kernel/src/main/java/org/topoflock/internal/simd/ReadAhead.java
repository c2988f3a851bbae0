package org.topoflock.internal.simd;

/**
 * Brings memory into the cache before a loop that computes on it. Java has no prefetch instruction,
 * but a loop that only loads keeps several times as many cache misses in flight as one that
 * computes.
 */
final class ReadAhead {
  // In ints.
  private static final int LINE = 16;
  private static final int PAGE = 1024;

  /** What was read. It is kept so that the compiler cannot drop the reads. */
  @SuppressWarnings("unused")
  private int seen;

  /** Reads a stretch of an array. */
  void stretch(int[] array, int from, int to) {
    int bits = 0;
    // One read in each page first lets the slow translations of their addresses overlap.
    for (int at = from; at < to; at += PAGE) {
      bits |= array[at];
    }
    for (int at = from; at < to; at += LINE) {
      bits |= array[at];
    }
    seen |= bits;
  }
}
