package org.topoflock.internal.legacy;

/**
 * Pulls particles into the cache before they are needed. Java has no prefetch instruction, but a
 * slow sequential read between other work sets the hardware's prefetcher running.
 */
final class ReadAhead {
  private static final int LINE = 16;

  /** Beyond this, reading every line costs more than missing the few that are needed. */
  private static final int MOST_LINES_PER_JUMPER = 160;

  private int next;
  private int end;
  private int linesPerTouch;

  /** Keeps the reads from being optimised away. */
  @SuppressWarnings("unused")
  private float sink;

  void aim(int[] cellStart, int firstCell, int endCell) {
    next = Lanes.offsetOf(cellStart[firstCell]);
    end = Lanes.offsetOf(cellStart[endCell]);
  }

  /** Spreads the reading over one touch for each jumper. */
  void pace(int jumpers) {
    int linesPerJumper = (end - next) / LINE / jumpers;
    linesPerTouch = linesPerJumper > MOST_LINES_PER_JUMPER ? 0 : 1 + linesPerJumper;
  }

  void touch(float[] state) {
    int stop = Math.min(end, next + LINE * linesPerTouch);
    float sum = 0;
    int at = next;
    for (; at < stop; at += LINE) {
      sum += state[at];
    }
    next = at;
    sink = sum;
  }
}
