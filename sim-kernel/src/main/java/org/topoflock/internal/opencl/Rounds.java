package org.topoflock.internal.opencl;

import java.nio.IntBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.engine.DeviceFailedException;
import org.topoflock.internal.engine.Meters;

/**
 * Turns orders into launches. A round is up to a few dozen launches, each of which holds the next
 * pass of every run, and runs join and leave between two rounds. One round is queued while another
 * is being computed, so the device need not wait for the host.
 */
final class Rounds implements AutoCloseable {
  /** More would make runs wait longer to join, and fewer would make the host wait more often. */
  private static final int MOST_LAUNCHES = 32;

  /**
   * A run sits out a round between two orders, so on a slow device rounds are cut to this length.
   */
  private static final long ROUND_NANOS = 50_000_000;

  private static final int LEAST_LAUNCHES = 4;

  private static final int MOST_RUNS = 1024;
  private static final int LIST_INTS = MOST_LAUNCHES * MOST_RUNS * StepKernel.PASS_INTS;
  private static final int IN_FLIGHT = 2;
  private static final long LEAST_NAP_NANOS = 20_000;
  private static final long MOST_NAP_NANOS = 10_000_000;

  /**
   * @param endings what to do once the device has reached the mark
   */
  private record Round(long mark, long queuedAt, int launches, List<Runnable> endings) {}

  /** So many passes of a list, from the first on. The phase is that of the first. */
  private record Launch(int firstPass, int passCount, int groups, int phase) {}

  /** How long the device took over a round, and how many orders that answered. */
  record Ended(long nanos, int answered) {}

  private final @Nullable Profile profile = Profile.current();
  private final Launcher launcher;
  private final Arena arena;
  private final Map<RunOnDevice, Order> active = new LinkedHashMap<>();
  private final Deque<Round> queued = new ArrayDeque<>();

  /** A list of passes for each round in flight. They take turns. */
  private final Deque<PinnedBuffer> lists = new ArrayDeque<>();

  private List<Runnable> endings = new ArrayList<>();
  private long passes;
  private int launches = MOST_LAUNCHES;
  private long lastEnd = System.nanoTime();

  Rounds(OpenClDevice device) {
    launcher = new Launcher(device, profile);
    arena = new Arena(launcher, device.capacityWords());
  }

  void open() {
    launcher.build();
    passes = launcher.allocate(LIST_INTS);
    launcher.bind("passes", passes);
    for (int round = 0; round < IN_FLIGHT; round++) {
      lists.add(launcher.pin(LIST_INTS));
    }
  }

  boolean isIdle() {
    return active.isEmpty() && endings.isEmpty() && queued.isEmpty();
  }

  /** Whether a round should be queued before waiting for one. */
  boolean canQueue() {
    return queued.size() < IN_FLIGHT && !(active.isEmpty() && endings.isEmpty());
  }

  void accept(Order order) {
    RunOnDevice resident = order.resident();
    IntBuffer held = order.held();
    if (held == null) {
      Order dropped = active.remove(resident);
      if (dropped != null) {
        dropped.done().cancel(false);
      }
      arena.remove(resident);
      endings.add(
          () -> {
            resident.transfers.free();
            order.done().complete(IntBuffer.allocate(0));
          });
      return;
    }
    try {
      resident.transfers.prepare(launcher, held);
      arena.admit(resident);
    } catch (DeviceFailedException e) {
      order.done().completeExceptionally(e);
      return;
    }
    if (order.restart()) {
      launcher.clear(arena.buffer(), resident.address, resident.layout.words);
      resident.transfers.upload(launcher, held, arena.buffer(), resident.address);
      resident.restartAt(order.from());
    }
    if (profile != null) {
      launcher.clear(arena.buffer(), resident.address + RunLayout.COUNTED_JUMPERS, 2);
    }
    active.put(resident, order);
  }

  void queue() {
    List<Order> orders = active.values().stream().limit(MOST_RUNS).toList();
    lists.add(lists.remove());
    IntBuffer list = lists.element().words().clear();
    long began = System.nanoTime();
    int launched = orders.isEmpty() ? 0 : launch(orders, list);
    for (Order order : orders) {
      RunOnDevice resident = order.resident();
      if (resident.step() == order.target()) {
        active.remove(resident);
        IntBuffer copy =
            resident.transfers.download(launcher, arena.buffer(), resident.particles());
        endings.add(() -> answer(order, copy));
      }
    }
    queued.add(new Round(launcher.mark(), began, launched, endings));
    endings = new ArrayList<>();
  }

  /** Waits for the oldest round. It polls, because NVIDIA's own wait keeps a core busy. */
  Ended awaitOldest() {
    Round round = queued.element();
    Meters.WAITS.increment();
    long began = System.nanoTime();
    while (!launcher.hasReached(round.mark)) {
      long waited = System.nanoTime() - began;
      LockSupport.parkNanos(Math.max(LEAST_NAP_NANOS, Math.min(MOST_NAP_NANOS, waited / 4)));
    }
    queued.remove();
    long now = System.nanoTime();
    long nanos = Math.max(1, Math.min(now - round.queuedAt, now - lastEnd));
    lastEnd = now;
    if (round.launches > 0) {
      launches =
          (int)
              Math.max(
                  LEAST_LAUNCHES, Math.min(MOST_LAUNCHES, round.launches * ROUND_NANOS / nanos));
    }
    round.endings.forEach(Runnable::run);
    return new Ended(nanos, round.endings.size());
  }

  @Override
  public void close() {
    arena.release();
    if (passes != 0) {
      launcher.release(passes);
    }
    launcher.close();
    lists.forEach(PinnedBuffer::free);
  }

  private void answer(Order order, IntBuffer copy) {
    RunLayout layout = order.resident().layout;
    if (copy.get(layout.counter(RunLayout.PASSES)) != order.resident().passes()) {
      throw launcher.failure("do its work", "it dropped a launch or a read without an error");
    }
    if (profile != null) {
      profile.add(layout, copy);
    }
    order.done().complete(copy);
  }

  /** Returns the number of launches. */
  private int launch(List<Order> orders, IntBuffer list) {
    List<Launch> planned = new ArrayList<>();
    for (List<Order> due = dueAmong(orders);
        !due.isEmpty() && planned.size() < launches;
        due = dueAmong(orders)) {
      int firstPass = list.position() / StepKernel.PASS_INTS;
      int phase = due.get(0).resident().phase();
      int groups = 0;
      for (Order order : due) {
        groups += order.resident().listPass(list, groups, order.target());
      }
      planned.add(new Launch(firstPass, due.size(), groups, phase));
    }
    launcher.bind("ints", arena.buffer());
    launcher.bind("floats", arena.buffer());
    launcher.reserveLocal(
        "listed",
        orders.stream()
            .mapToLong(order -> order.resident().layout.stretchesAGroup)
            .max()
            .orElseThrow());
    launcher.write(passes, 0, list.flip());
    planned.forEach(
        each -> launcher.launch(each.firstPass, each.passCount, each.groups, each.phase));
    return planned.size();
  }

  /** The orders of the next launch. An event times a whole launch, so a profile takes one phase. */
  private List<Order> dueAmong(List<Order> orders) {
    List<Order> due =
        orders.stream().filter(order -> order.resident().step() < order.target()).toList();
    if (profile == null) {
      return due;
    }
    int earliest = due.stream().mapToInt(order -> order.resident().phase()).min().orElse(0);
    return due.stream().filter(order -> order.resident().phase() == earliest).toList();
  }
}
