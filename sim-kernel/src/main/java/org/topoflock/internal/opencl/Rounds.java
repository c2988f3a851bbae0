package org.topoflock.internal.opencl;

import java.nio.IntBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import org.lwjgl.BufferUtils;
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
  private record Round(
      long mark, long queuedAt, int launches, IntBuffer list, List<Runnable> endings) {}

  /** How long the device took over a round, and how many orders that answered. */
  record Ended(long nanos, int answered) {}

  private final Launcher launcher;
  private final Arena arena;
  private final Map<Resident, Order> active = new LinkedHashMap<>();
  private final Deque<Round> queued = new ArrayDeque<>();
  private final Deque<IntBuffer> spareLists = new ArrayDeque<>();
  private List<Runnable> endings = new ArrayList<>();
  private long passes;
  private int launches = MOST_LAUNCHES;
  private long lastEnd = System.nanoTime();

  Rounds(OpenClDevice device) {
    launcher = new Launcher(device);
    arena = new Arena(launcher, device.capacityWords());
    for (int round = 0; round < IN_FLIGHT; round++) {
      spareLists.add(BufferUtils.createIntBuffer(LIST_INTS));
    }
  }

  void open() {
    launcher.build();
    passes = launcher.allocate(LIST_INTS);
    launcher.bind("passes", passes);
  }

  boolean isIdle() {
    return active.isEmpty() && endings.isEmpty() && queued.isEmpty();
  }

  /** Whether a round should be queued before waiting for one. */
  boolean canQueue() {
    return queued.size() < IN_FLIGHT && !(active.isEmpty() && endings.isEmpty());
  }

  void accept(Order order) {
    Resident resident = order.resident();
    if (order.into() == null) {
      Order dropped = active.remove(resident);
      if (dropped != null) {
        dropped.done().cancel(false);
      }
      arena.remove(resident);
      endings.add(() -> order.done().complete(0));
      return;
    }
    Order.Upload upload = order.upload();
    if (upload != null) {
      try {
        arena.admit(resident);
      } catch (DeviceFailedException e) {
        order.done().completeExceptionally(e);
        return;
      }
      launcher.clear(arena.buffer(), resident.address, resident.layout.words);
      launcher.write(arena.buffer(), resident.address, upload.constants());
      resident.restartAt(upload.step());
      launcher.write(arena.buffer(), resident.particles(), upload.particles());
    }
    active.put(resident, order);
  }

  void queue() {
    List<Order> orders = active.values().stream().limit(MOST_RUNS).toList();
    IntBuffer list = spareLists.remove().clear();
    long began = System.nanoTime();
    int launched = orders.isEmpty() ? 0 : launch(orders, list);
    for (Order order : orders) {
      Resident resident = order.resident();
      if (resident.step() == order.target()) {
        active.remove(resident);
        launcher.read(arena.buffer(), resident.particles(), Objects.requireNonNull(order.into()));
        int count = resident.passes();
        endings.add(() -> order.done().complete(count));
      }
    }
    queued.add(new Round(launcher.mark(), began, launched, list, endings));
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
    spareLists.add(queued.remove().list);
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
  }

  /** Returns the number of launches. */
  private int launch(List<Order> orders, IntBuffer list) {
    int[] counts = new int[launches];
    int[] groups = new int[launches];
    for (int launch = 0; launch < launches; launch++) {
      for (Order order : orders) {
        if (order.resident().step() < order.target()) {
          groups[launch] += order.resident().listPass(list, groups[launch]);
          counts[launch]++;
        }
      }
    }
    launcher.bind("ints", arena.buffer());
    launcher.bind("floats", arena.buffer());
    launcher.write(passes, 0, list.flip());
    int first = 0;
    int needed = (int) Arrays.stream(counts).filter(count -> count > 0).count();
    for (int launch = 0; launch < needed; launch++) {
      launcher.launch(first, counts[launch], groups[launch]);
      first += counts[launch];
    }
    return needed;
  }
}
