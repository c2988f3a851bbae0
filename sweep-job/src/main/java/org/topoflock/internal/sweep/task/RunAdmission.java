package org.topoflock.internal.sweep.task;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * Shares one JVM's heap, cores and GPU among its runs. Spark counts only task slots, so a task
 * waits here until its run fits, and the admitted runs divide all the cores among themselves.
 */
final class RunAdmission {
  /**
   * How long to wait before giving a run more cores, so that the gap between two tasks is not taken
   * for a free core.
   */
  static final Duration SETTLING = Duration.ofMillis(150);

  private static final long POLL_MILLIS = 100;

  private final long capacity;
  private final LongSupplier nanoClock;
  private final Deque<Reservation> waiting = new ArrayDeque<>();
  private final List<Reservation> admitted = new ArrayList<>();
  private long lastChange;
  private int mostTasks;
  private volatile boolean closing;

  /** The resources held by one admitted run. Closing it releases them. */
  final class Reservation implements AutoCloseable {
    private final long bytes;
    private final boolean alone;
    private int threads = 1;

    private Reservation(long bytes, boolean alone) {
      this.bytes = bytes;
      this.alone = alone;
    }

    /**
     * This run's share of the cores. It shrinks at once, but grows only after no run has entered or
     * left for {@link #SETTLING}.
     */
    int threads(int cores) {
      synchronized (RunAdmission.this) {
        int extra = admitted.indexOf(this) < cores % admitted.size() ? 1 : 0;
        int share = Math.max(1, cores / admitted.size() + extra);
        if (share < threads || nanoClock.getAsLong() - lastChange >= SETTLING.toNanos()) {
          threads = share;
        }
        return threads;
      }
    }

    @Override
    public void close() {
      synchronized (RunAdmission.this) {
        admitted.remove(this);
        lastChange = nanoClock.getAsLong();
        RunAdmission.this.notifyAll();
      }
    }
  }

  RunAdmission(long capacity, LongSupplier nanoClock) {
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
  synchronized Optional<Reservation> enter(long bytes, boolean alone, BooleanSupplier cancelled)
      throws InterruptedException {
    if (bytes > capacity) {
      throw new IllegalArgumentException("A run that can never fit must not wait");
    }
    Reservation reservation = new Reservation(bytes, alone);
    waiting.add(reservation);
    mostTasks = Math.max(mostTasks, waiting.size() + admitted.size());
    try {
      while (!closing && !cancelled.getAsBoolean()) {
        if (reservation.equals(waiting.peek()) && fits(reservation)) {
          admitted.add(reservation);
          lastChange = nanoClock.getAsLong();
          return Optional.of(reservation);
        }
        wait(POLL_MILLIS);
      }
      return Optional.empty();
    } finally {
      waiting.remove(reservation);
      notifyAll();
    }
  }

  /** Whether the JVM is exiting, so that runs should save themselves and leave. */
  boolean isClosing() {
    return closing;
  }

  /** Stops admitting runs, and waits until the admitted ones have released their reservations. */
  synchronized void close() {
    closing = true;
    try {
      while (!admitted.isEmpty()) {
        wait();
      }
    } catch (InterruptedException outOfTime) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean fits(Reservation reservation) {
    long taken = admitted.stream().mapToLong(other -> other.bytes).sum();
    return taken + reservation.bytes <= capacity
        && !(reservation.alone && admitted.stream().anyMatch(other -> other.alone));
  }
}
