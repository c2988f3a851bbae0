package org.topoflock.internal.engine;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A pool of the calling thread and some helpers. A step can be shorter than the time that waking a
 * thread takes, so the helpers spin for a moment before they sleep, which no executor in the JDK
 * does.
 */
public final class WorkerThreads implements AutoCloseable {
  private static final long SPIN_NANOS = 200_000;

  /** Work on one item, by the thread with the given number. */
  @FunctionalInterface
  public interface Task {
    void run(int member, int item);
  }

  private record Round(IntConsumer work, Thread caller, AtomicInteger unfinished) {}

  private final Thread[] helpers;
  private volatile @Nullable Round round;
  private volatile @Nullable Throwable failure;
  private volatile boolean closed;

  public WorkerThreads(int size) {
    helpers = new Thread[size - 1];
    for (int i = 0; i < helpers.length; i++) {
      int member = i + 1;
      helpers[i] = new Thread(() -> serve(member), "topoflock-simd-" + member);
      helpers[i].setDaemon(true);
      helpers[i].start();
    }
  }

  public int size() {
    return helpers.length + 1;
  }

  /**
   * Runs a task on every item. A member works through its own stretch of items, which keeps its
   * cache warm from call to call, and then helps with the others'.
   */
  public void forEach(int items, Task task) {
    forEach(items, task, member -> {});
  }

  /** The same, and each member does some last work once no item is left for it. */
  public void forEach(int items, Task task, IntConsumer last) {
    int size = size();
    if (size == 1) {
      for (int item = 0; item < items; item++) {
        task.run(0, item);
      }
      last.accept(0);
      return;
    }
    AtomicInteger[] next = new AtomicInteger[size];
    for (int member = 0; member < size; member++) {
      next[member] = new AtomicInteger((int) ((long) items * member / size));
    }
    everyone(
        member -> {
          for (int turn = 0; turn < size; turn++) {
            int owner = (member + turn) % size;
            int end = (int) ((long) items * (owner + 1) / size);
            for (int item = next[owner].getAndIncrement();
                item < end;
                item = next[owner].getAndIncrement()) {
              task.run(member, item);
            }
          }
          last.accept(member);
        });
  }

  /** Runs the work once for each member's number, and waits for them all. */
  public void everyone(IntConsumer work) {
    if (helpers.length == 0) {
      work.accept(0);
      return;
    }
    Round begun = new Round(work, Thread.currentThread(), new AtomicInteger(helpers.length));
    round = begun;
    wakeHelpers();
    try {
      work.accept(0);
    } finally {
      await(() -> begun.unfinished.get() == 0);
    }
    Throwable thrown = failure;
    if (thrown != null) {
      throw new IllegalStateException("A simulation thread failed: " + thrown, thrown);
    }
  }

  @Override
  public void close() {
    closed = true;
    wakeHelpers();
  }

  private void wakeHelpers() {
    for (Thread helper : helpers) {
      LockSupport.unpark(helper);
    }
  }

  @SuppressWarnings("ReferenceEquality") // Rounds are told apart by identity.
  private void serve(int member) {
    Round served = null;
    while (true) {
      Round last = served;
      await(() -> closed || round != last);
      served = round;
      if (closed || served == null) {
        return;
      }
      try {
        served.work.accept(member);
      } catch (RuntimeException | Error e) {
        failure = e;
      }
      served.unfinished.decrementAndGet();
      LockSupport.unpark(served.caller);
    }
  }

  private static void await(BooleanSupplier condition) {
    long began = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - began < SPIN_NANOS) {
        Thread.onSpinWait();
      } else {
        LockSupport.park();
      }
    }
  }
}
