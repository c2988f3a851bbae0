package org.topoflock.internal.opencl;

import java.nio.IntBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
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
  private final RunOnDevice resident;

  /** The particles at {@link #step}: on the heap at first, and then as the device answered. */
  private IntBuffer present;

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
    resident = new RunOnDevice(layout);
    step = start.step();
    present = IntBuffer.allocate((int) layout.copyWords);
    load(start);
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
    while (step < target) {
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
    return Population.inStretches(step, layout.run.particles(), this::export);
  }

  @Override
  public void close() {
    if (dispatcher != null) {
      dispatcher.drop(resident);
    }
  }

  private void export(int from, int to, Consumer<Batch> reader) {
    int age = layout.flight.age(step);
    int slotPitch = layout.at(1, 0);
    int pitch = layout.tuning.coalesced() ? Batch.CAPACITY : 1;
    int[] words = new int[RunLayout.SLOT_FIELDS * Batch.CAPACITY];
    Batch batch = new Batch();
    for (int first = from; first < to; first += Batch.CAPACITY) {
      batch.size = Math.min(Batch.CAPACITY, to - first);
      // One copy for each field, or a single one where a particle's fields lie together.
      for (int field = 0; field < RunLayout.SLOT_FIELDS; field += slotPitch) {
        present.get(layout.at(first, field), words, field * pitch, batch.size * slotPitch);
      }
      present.get(layout.at(first, RunLayout.NEXT_JUMP), batch.nextJump, 0, batch.size);
      for (int row = 0; row < batch.size; row++) {
        layout.flight.export(words, row * slotPitch, pitch, age, batch, row);
        batch.id[row] = words[row * slotPitch + RunLayout.ID * pitch];
      }
      reader.accept(batch);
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

  /** The order may stop short, where κ has passed more tables than the device holds. */
  private Order post(int target) {
    int reached = layout.noise.prepare(step, target);
    boolean restart = !uploaded || layout.noise.haveChanged();
    Order order = new Order(resident, present, step, restart, reached, new CompletableFuture<>());
    dispatcher().post(order);
    uploaded = true;
    return order;
  }

  private void receive(Order order) {
    uploaded = false;
    IntBuffer received = dispatcher().await(order);
    if (received.get(layout.counter(RunLayout.OVERFLOWS)) != 0) {
      throw new IllegalStateException(
          "More than " + layout.mostJumpers + " particles jumped at once");
    }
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
}
