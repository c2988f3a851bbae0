package org.topoflock.internal.continuum;

import java.util.stream.IntStream;
import org.topoflock.internal.engine.Threads;

/** Shares out items that do not depend on each other, so that the threads change no bit. */
final class Cores {
  /** Fewer values would take a thread about as long to start as to work through. */
  private static final long LEAST_VALUES_A_THREAD = 1 << 15;

  interface Share {
    void work(int from, int to);
  }

  private int threads = 1;

  void use(int threads) {
    this.threads = threads;
  }

  void split(int items, long valuesEach, Share share) {
    long useful = Math.min(items, items * valuesEach / LEAST_VALUES_A_THREAD);
    long parts = Math.max(1, Math.min(threads, useful));
    Threads.map(
        IntStream.range(0, (int) parts).boxed().toList(),
        part -> {
          share.work((int) ((long) part * items / parts), (int) ((part + 1L) * items / parts));
          return part;
        });
  }
}
