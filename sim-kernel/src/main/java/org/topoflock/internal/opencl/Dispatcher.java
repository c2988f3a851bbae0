package org.topoflock.internal.opencl;

import java.nio.IntBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.engine.DeviceFailedException;

/**
 * The one thread that talks to a device, so that a driver that hangs takes no run with it. After a
 * failure it fails every order and ends. The next run gets a new one, with a new context and build.
 */
final class Dispatcher {
  private static final Map<OpenClDevice, Dispatcher> CURRENT = new HashMap<>();

  /** A dense cluster makes rounds slow, so patience grows to this many of the longest. */
  private static final int ROUNDS_OF_PATIENCE = 10;

  private final OpenClDevice device;
  private final List<Order> posted = new ArrayList<>();
  private final List<CompletableFuture<IntBuffer>> unanswered = new ArrayList<>();

  /** Completes when the driver can no longer touch a buffer of the host. */
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

  private final AtomicLong roundsDone = new AtomicLong();
  private final Thread thread = new Thread(this::serve, "opencl-dispatcher");
  private volatile long longestRoundNanos;
  private volatile @Nullable DeviceFailedException failure;
  private volatile boolean hung;

  private Dispatcher(OpenClDevice device) {
    this.device = device;
  }

  /** While a device still hangs, this is its failed dispatcher, which refuses orders at once. */
  static synchronized Dispatcher of(OpenClDevice device) {
    Dispatcher last = CURRENT.get(device);
    if (last != null && (last.failure == null || (last.hung && !last.ended.isDone()))) {
      return last;
    }
    Dispatcher fresh = new Dispatcher(device);
    CURRENT.put(device, fresh);
    fresh.thread.setDaemon(true);
    fresh.thread.start();
    return fresh;
  }

  /** Closes every context, and waits for that, since a GPU in exclusive mode takes only one. */
  static void retireAll() {
    List<Dispatcher> all;
    synchronized (Dispatcher.class) {
      all = List.copyOf(CURRENT.values());
    }
    for (Dispatcher each : all) {
      each.fail(new DeviceFailedException("Its context was closed"));
      each.ended
          .copy()
          .completeOnTimeout(false, Watchdog.patience().toSeconds(), TimeUnit.SECONDS)
          .join();
    }
  }

  synchronized void post(Order order) {
    DeviceFailedException earlier = failure;
    if (earlier != null) {
      order.done().completeExceptionally(earlier);
    } else {
      unanswered.removeIf(CompletableFuture::isDone);
      unanswered.add(order.done());
      posted.add(order);
      notifyAll();
    }
  }

  /**
   * Waits for an order, and returns its answer.
   *
   * @throws DeviceFailedException with the driver's reason
   */
  IntBuffer await(Order order) {
    Duration patience = Watchdog.patience().plusNanos(ROUNDS_OF_PATIENCE * longestRoundNanos);
    try {
      Optional<IntBuffer> answer = Watchdog.await(order.done(), roundsDone::get, patience);
      if (answer.isEmpty()) {
        hung = true;
        throw fail(
            new DeviceFailedException(
                "%s has not answered for %d s (-D%s=SECONDS sets this limit)"
                    .formatted(device.name(), patience.toSeconds(), Watchdog.PROPERTY)));
      }
      return answer.get();
    } catch (ExecutionException e) {
      throw new DeviceFailedException(
          String.valueOf(Objects.requireNonNull(e.getCause()).getMessage()), e);
    }
  }

  /** Takes a run off the device, and frees its pinned memory as soon as that is safe. */
  @SuppressWarnings("FutureReturnValueIgnored")
  void drop(RunOnDevice resident) {
    Order order = Order.toDrop(resident);
    post(order);
    try {
      await(order);
    } catch (DeviceFailedException e) {
      // The run needs nothing more of the device. Those that do are told of the failure.
      ended.thenRunAsync(resident.transfers::free);
    }
  }

  /** Gives the device's context up, with all the runs on it, and returns the first reason. */
  private synchronized DeviceFailedException fail(DeviceFailedException reason) {
    if (failure == null) {
      failure = reason;
      unanswered.forEach(order -> order.completeExceptionally(reason));
      notifyAll();
    }
    return Objects.requireNonNull(failure);
  }

  private void serve() {
    Rounds rounds = null;
    try {
      rounds = new Rounds(device);
      rounds.open();
      while (failure == null) {
        turn(rounds);
      }
    } catch (DeviceFailedException e) {
      fail(e);
    } catch (InterruptedException | RuntimeException | Error e) {
      fail(new DeviceFailedException(device.name() + " could not be driven: " + e, e));
    } finally {
      if (rounds != null) {
        rounds.close();
      }
      ended.complete(true);
    }
  }

  private void turn(Rounds rounds) throws InterruptedException {
    takeOrders(rounds.isIdle()).forEach(rounds::accept);
    if (rounds.canQueue()) {
      rounds.queue();
    } else if (!rounds.isIdle()) {
      Rounds.Ended round = rounds.awaitOldest();
      roundsDone.incrementAndGet();
      longestRoundNanos = Math.max(longestRoundNanos, round.nanos());
      awaitNextOrders(round);
    }
  }

  /**
   * Runs that have been answered order again at once. A short wait gets them into the next round.
   */
  private synchronized void awaitNextOrders(Rounds.Ended round) throws InterruptedException {
    long deadline = System.nanoTime() + round.nanos() / 4;
    while (posted.size() < round.answered() && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
  }

  private synchronized List<Order> takeOrders(boolean idle) throws InterruptedException {
    while (idle && posted.isEmpty() && failure == null) {
      wait();
    }
    List<Order> taken = List.copyOf(posted);
    posted.clear();
    return taken;
  }
}
