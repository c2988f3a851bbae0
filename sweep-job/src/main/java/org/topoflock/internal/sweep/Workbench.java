package org.topoflock.internal.sweep;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * Shares one JVM's heap, cores and GPU among the runs in it. Spark counts only task slots, so a
 * task waits here until its run fits, and the runs that are seated take the cores that it leaves
 * idle.
 */
final class Workbench {
  /** Longer than the gap between two tasks, which would otherwise look like a spare core. */
  static final Duration SETTLING = Duration.ofMillis(150);

  private static final long POLL_MILLIS = 100;

  private final long capacity;
  private final LongSupplier nanoClock;
  private final Deque<Seat> waiting = new ArrayDeque<>();
  private final List<Seat> seated = new ArrayList<>();
  private long lastChange;
  private int mostTasks;
  private volatile boolean closing;

  /** A run's claim, which it gives up by closing. */
  final class Seat implements AutoCloseable {
    private final long bytes;
    private final boolean alone;
    private int threads = 1;

    private Seat(long bytes, boolean alone) {
      this.bytes = bytes;
      this.alone = alone;
    }

    /** This run's share of the cores. It shrinks at once, and grows when the others stay away. */
    int threads(int cores) {
      synchronized (Workbench.this) {
        int extra = seated.indexOf(this) < cores % seated.size() ? 1 : 0;
        int share = Math.max(1, cores / seated.size() + extra);
        if (share < threads || nanoClock.getAsLong() - lastChange >= SETTLING.toNanos()) {
          threads = share;
        }
        return threads;
      }
    }

    @Override
    public void close() {
      synchronized (Workbench.this) {
        seated.remove(this);
        lastChange = nanoClock.getAsLong();
        Workbench.this.notifyAll();
      }
    }
  }

  Workbench(long capacity, LongSupplier nanoClock) {
    this.capacity = capacity;
    this.nanoClock = nanoClock;
  }

  /** The bytes that all the runs together may take. */
  long capacity() {
    return capacity;
  }

  /** The most tasks that Spark has had here at once. */
  synchronized int mostTasks() {
    return mostTasks;
  }

  /**
   * Waits for room, in order of arrival so that small runs cannot starve a large one.
   *
   * @param alone whether the run's device takes one run at a time
   * @return empty if the task was cancelled meanwhile, or the JVM is exiting
   */
  synchronized Optional<Seat> enter(long bytes, boolean alone, BooleanSupplier cancelled)
      throws InterruptedException {
    if (bytes > capacity) {
      throw new IllegalArgumentException("A run that can never fit must not wait");
    }
    Seat seat = new Seat(bytes, alone);
    waiting.add(seat);
    mostTasks = Math.max(mostTasks, waiting.size() + seated.size());
    try {
      while (!closing && !cancelled.getAsBoolean()) {
        if (seat.equals(waiting.peek()) && fits(seat)) {
          seated.add(seat);
          lastChange = nanoClock.getAsLong();
          return Optional.of(seat);
        }
        wait(POLL_MILLIS);
      }
      return Optional.empty();
    } finally {
      waiting.remove(seat);
      notifyAll();
    }
  }

  /** Whether the JVM is exiting, so that runs should save themselves and leave. */
  boolean isClosing() {
    return closing;
  }

  /** Turns new runs away, and waits until the seated ones have left. */
  synchronized void close() {
    closing = true;
    try {
      while (!seated.isEmpty()) {
        wait();
      }
    } catch (InterruptedException outOfTime) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean fits(Seat seat) {
    long taken = seated.stream().mapToLong(other -> other.bytes).sum();
    return taken + seat.bytes <= capacity
        && !(seat.alone && seated.stream().anyMatch(other -> other.alone));
  }
}
