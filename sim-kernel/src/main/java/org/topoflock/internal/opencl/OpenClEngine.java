package org.topoflock.internal.opencl;

import java.nio.IntBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lwjgl.system.MemoryUtil;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.DeviceFailedException;
import org.topoflock.internal.engine.Engine;
import org.topoflock.internal.engine.Population;
import org.topoflock.model.Parameters;

/**
 * The host's side of a run on a device. The host always holds the particles of the step reached, so
 * a checkpoint never needs the device, and a failed device loses one call's work.
 */
public final class OpenClEngine implements Engine {
  private final OpenClDevice device;
  private final RunLayout layout;
  private final Resident resident;
  private final IntBuffer constants;

  /**
   * The particles at {@link #step}. Both buffers lie outside the heap, where nothing moves them.
   */
  private IntBuffer present;

  private IntBuffer incoming;
  private int step;

  /** Null until the run first needs the device. */
  private @Nullable Dispatcher dispatcher;

  /** Whether the device can go on from its own particles. */
  private boolean uploaded;

  /** The order for the expected target, which the device is working on. */
  private @Nullable Order ahead;

  public OpenClEngine(Parameters run, long key, Population start, OpenClDevice device) {
    this(run, key, start, device, device.tuningFor(run));
  }

  public OpenClEngine(
      Parameters run, long key, Population start, OpenClDevice device, Tuning tuning) {
    this.device = device;
    layout = new RunLayout(run, key, tuning);
    if (layout.words > device.capacityWords()) {
      throw new DeviceFailedException(
          "%d particles need %d MiB, but runs may take %d MiB of %s"
              .formatted(
                  run.particles(),
                  layout.words >> 18,
                  device.capacityWords() >> 18,
                  device.name()));
    }
    resident = new Resident(layout);
    step = start.step();
    constants = MemoryUtil.memCallocInt(layout.copy(0));
    present = MemoryUtil.memCallocInt((int) layout.copyWords);
    incoming = MemoryUtil.memCallocInt((int) layout.copyWords);
    try {
      layout.putConstants(constants);
      load(start);
    } catch (RuntimeException e) {
      free();
      throw e;
    }
  }

  /** What a run needs of the host's memory. */
  public static long memoryBytes(Parameters run) {
    return 2L * Integer.BYTES * RunLayout.FIELDS * run.particles();
  }

  @Override
  public int step() {
    return step;
  }

  @Override
  public void advanceTo(int target) {
    if (target <= step) {
      return;
    }

    Order early = ahead;
    ahead = null;
    if (early != null && early.target() <= target) {
      receive(early);
    } else if (early != null) {
      // The device has gone too far, and starts again from the host's particles.
      uploaded = false;
      dispatcher().await(early);
    }
    if (step < target) {
      receive(post(target));
    }
  }

  @Override
  public void expect(int target) {
    if (target > step && ahead == null) {
      ahead = post(target);
    }
  }

  @Override
  public Population current() {
    int age = layout.flight.age(step);
    int[] fields = new int[Batch.FIELDS];
    return Population.of(
        step,
        layout.run.particles(),
        (index, batch, row) -> {
          for (int field = 0; field < fields.length; field++) {
            fields[field] = present.get(layout.at(index, field));
          }
          layout.flight.export(fields, 0, 1, age, batch, row);
          batch.id[row] = present.get(layout.at(index, RunLayout.ID));
          batch.nextJump[row] = present.get(layout.at(index, RunLayout.NEXT_JUMP));
        });
  }

  @Override
  public void close() {
    if (dispatcher == null) {
      free();
    } else {
      dispatcher.drop(resident, this::free);
    }
  }

  private void load(Population start) {
    int[] fields = new int[RunLayout.FIELDS];
    start.forEach(
        (index, batch, row) -> {
          layout.flight.load(batch, row, step, fields, 0, 1);
          fields[RunLayout.ID] = batch.id[row];
          fields[RunLayout.NEXT_JUMP] = batch.nextJump[row];
          for (int field = 0; field < fields.length; field++) {
            present.put(layout.at(index, field), fields[field]);
          }
        });
  }

  private Order post(int target) {
    // What an earlier order left here must not pass for this one's answer.
    incoming.put(layout.counter(RunLayout.PASSES), -1);
    Order.Upload upload = uploaded ? null : new Order.Upload(constants, present, step);
    Order order = new Order(resident, upload, target, incoming, new CompletableFuture<>());
    dispatcher().post(order);
    uploaded = true;
    return order;
  }

  private void receive(Order order) {
    uploaded = false;
    int passes = dispatcher().await(order);
    if (incoming.get(layout.counter(RunLayout.PASSES)) != passes) {
      throw dispatcher()
          .fail(
              new DeviceFailedException(
                  device.name() + " dropped a launch or a read without an error"));
    }
    if (incoming.get(layout.counter(RunLayout.OVERFLOWS)) != 0) {
      throw new IllegalStateException(
          "More than " + layout.mostJumpers + " particles jumped at once");
    }
    IntBuffer received = incoming;
    incoming = present;
    present = received;
    step = order.target();
    uploaded = true;
  }

  private Dispatcher dispatcher() {
    if (dispatcher == null) {
      dispatcher = Dispatcher.of(device);
    }
    return dispatcher;
  }

  private void free() {
    Stream.of(constants, present, incoming).forEach(MemoryUtil::memFree);
  }
}
