package org.topoflock.internal.sweep.executor;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * Shares one JVM's heap among its runs. Spark counts only task slots, so a run waits here until it
 * fits.
 */
public final class RunAdmission {
  private static final long POLL_MILLIS = 100;

  private final long capacity;
  private final Deque<Reservation> waiting = new ArrayDeque<>();
  private final List<Reservation> admitted = new ArrayList<>();
  private volatile boolean closing;

  /** The memory of one admitted run. Closing it releases that. */
  public final class Reservation implements AutoCloseable {
    private final long bytes;

    private Reservation(long bytes) {
      this.bytes = bytes;
    }

    @Override
    public void close() {
      synchronized (RunAdmission.this) {
        admitted.remove(this);
        RunAdmission.this.notifyAll();
      }
    }
  }

  RunAdmission(long capacity) {
    this.capacity = capacity;
  }

  /** The bytes that all the runs together may take. */
  public long capacity() {
    return capacity;
  }

  /**
   * Waits for room, in order of arrival so that small runs cannot starve a large one.
   *
   * @return empty if the task was cancelled meanwhile, or the JVM is exiting
   */
  public synchronized Optional<Reservation> enter(long bytes, BooleanSupplier cancelled)
      throws InterruptedException {
    if (bytes > capacity) {
      throw new IllegalArgumentException("A run that can never fit must not wait");
    }
    Reservation reservation = new Reservation(bytes);
    waiting.add(reservation);
    try {
      while (!closing && !cancelled.getAsBoolean()) {
        long taken = admitted.stream().mapToLong(other -> other.bytes).sum();
        if (reservation.equals(waiting.peek()) && taken + bytes <= capacity) {
          admitted.add(reservation);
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
  public boolean isClosing() {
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
}
