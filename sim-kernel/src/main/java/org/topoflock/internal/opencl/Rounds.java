package org.topoflock.internal.opencl;

import java.nio.IntBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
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
 * Turns orders into launches. A round is a few dozen launches, each of which holds the next pass of
 * every run, and runs join and leave between two rounds. One round is queued while another is being
 * computed, so the device need not wait for the host.
 */
final class Rounds implements AutoCloseable {
  /** More would make runs wait longer to join, and fewer would make the host wait more often. */
  private static final int LAUNCHES = 32;

  private static final int MOST_RUNS = 1024;
  private static final int LIST_INTS = LAUNCHES * MOST_RUNS * StepKernel.PASS_INTS;
  private static final int IN_FLIGHT = 2;
  private static final long LEAST_NAP_NANOS = 20_000;
  private static final long MOST_NAP_NANOS = 1_000_000;

  /**
   * @param endings what to do once the device has reached the mark
   */
  private record Round(long mark, IntBuffer list, List<Runnable> endings) {}

  private final Launcher launcher;
  private final Arena arena;
  private final Map<Resident, Order> active = new LinkedHashMap<>();
  private final Deque<Round> queued = new ArrayDeque<>();
  private final Deque<IntBuffer> spareLists = new ArrayDeque<>();
  private List<Runnable> endings = new ArrayList<>();
  private long passes;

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
    if (!orders.isEmpty()) {
      launch(orders, list);
    }
    for (Order order : orders) {
      Resident resident = order.resident();
      if (resident.step() == order.target()) {
        active.remove(resident);
        launcher.read(arena.buffer(), resident.particles(), Objects.requireNonNull(order.into()));
        int count = resident.passes();
        endings.add(() -> order.done().complete(count));
      }
    }
    queued.add(new Round(launcher.mark(), list, endings));
    endings = new ArrayList<>();
  }

  /** Waits for the oldest round. It polls, because NVIDIA's own wait keeps a core busy. */
  void awaitOldest() {
    Round round = queued.element();
    Meters.WAITS.increment();
    long began = System.nanoTime();
    while (!launcher.hasReached(round.mark)) {
      long waited = System.nanoTime() - began;
      LockSupport.parkNanos(Math.max(LEAST_NAP_NANOS, Math.min(MOST_NAP_NANOS, waited / 4)));
    }
    spareLists.add(queued.remove().list);
    round.endings.forEach(Runnable::run);
  }

  @Override
  public void close() {
    arena.release();
    if (passes != 0) {
      launcher.release(passes);
    }
    launcher.close();
  }

  private void launch(List<Order> orders, IntBuffer list) {
    int[] counts = new int[LAUNCHES];
    int[] groups = new int[LAUNCHES];
    for (int launch = 0; launch < LAUNCHES; launch++) {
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
    for (int launch = 0; launch < LAUNCHES && counts[launch] > 0; launch++) {
      launcher.launch(first, counts[launch], groups[launch]);
      first += counts[launch];
    }
  }
}
