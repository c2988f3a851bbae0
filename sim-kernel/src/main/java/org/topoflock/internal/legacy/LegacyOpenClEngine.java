package org.topoflock.internal.legacy;

import static org.topoflock.internal.engine.Batch.FIELDS;
import static org.topoflock.internal.legacy.DeviceState.ID;
import static org.topoflock.internal.legacy.DeviceState.NEXT_JUMP;
import static org.topoflock.internal.legacy.DeviceState.TAGS;

import org.topoflock.internal.engine.Engine;
import org.topoflock.internal.engine.Population;
import org.topoflock.internal.opencl.OpenClDevice;
import org.topoflock.model.Parameters;

/**
 * The host's side of the device engine. It advances by whole epochs. To show the particles within
 * an epoch it runs the first steps of it without settling, which leaves no trace on the run.
 */
public final class LegacyOpenClEngine implements Engine {
  /** Aparapi counts a buffer's bytes in an int. */
  private static final int MOST_PARTICLES = Integer.MAX_VALUE / (4 * FIELDS) - 1;

  private static final CellGrid.Costs COSTS = new CellGrid.Costs(5, 40, 5, 45);

  private final CellGrid grid;
  private final StepKernel kernel;
  private final DeviceLink link;
  private int step;

  public LegacyOpenClEngine(Parameters run, long key, Population start, OpenClDevice device) {
    this(run, key, start, device, device.kind() == OpenClDevice.Kind.CPU);
  }

  LegacyOpenClEngine(
      Parameters run, long key, Population start, OpenClDevice device, boolean cpuOrder) {
    grid = gridFor(run);
    checkFits(run, device);
    kernel = new StepKernel(run, key, grid, cpuOrder);
    step = start.step();
    kernel.settledAt = step;
    start.forEach(
        (index, batch, row) -> {
          Flight.load(batch, row, grid, kernel.settled, FIELDS * index, 1);
          kernel.settledTags[TAGS * index + ID] = batch.id[row];
          kernel.settledTags[TAGS * index + NEXT_JUMP] = batch.nextJump[row];
        });
    link = new DeviceLink(device, kernel);
  }

  /** The heap that a run needs. The device holds as much again. */
  public static long memoryBytes(Parameters run) {
    return DeviceState.bufferBytes(run, gridFor(run));
  }

  private static CellGrid gridFor(Parameters run) {
    return CellGrid.cheapest(run, COSTS);
  }

  @Override
  public int step() {
    return step;
  }

  @Override
  public void advanceTo(int target) {
    int epochs = (target - kernel.settledAt) / grid.epochSteps();
    if (epochs > 0) {
      link.execute(
          Math.multiplyExact(epochs, kernel.passesPerEpoch()), kernel.settled, kernel.settledTags);
      kernel.settledAt += epochs * grid.epochSteps();
    }
    step = Math.max(step, target);
  }

  @Override
  public Population current() {
    int steps = step - kernel.settledAt;
    if (steps == 0) {
      return restartPoint();
    }
    link.execute(StepKernel.passesFor(steps), kernel.sorted, kernel.sortedTags);
    return view(step, kernel.sorted, kernel.sortedTags, (float) steps * kernel.stride);
  }

  @Override
  public Population restartPoint() {
    return view(kernel.settledAt, kernel.settled, kernel.settledTags, 0);
  }

  @Override
  public void close() {
    link.close();
  }

  private Population view(int at, float[] state, int[] tags, float travel) {
    return Population.of(
        at,
        kernel.particles,
        (index, batch, row) -> {
          Flight.export(state, FIELDS * index, 1, travel, grid, batch, row);
          batch.id[row] = tags[TAGS * index + ID];
          batch.nextJump[row] = tags[TAGS * index + NEXT_JUMP];
        });
  }

  private static void checkFits(Parameters run, OpenClDevice device) {
    long most = Math.min(MOST_PARTICLES, device.largestBufferBytes() / (4 * FIELDS) - 1);
    long needed = memoryBytes(run);
    if (run.particles() > most || needed > device.memoryBytes()) {
      throw new IllegalStateException(
          "%s particles need %s MB, but %s has %s MB and buffers for %s particles at most"
              .formatted(
                  run.particles(), needed >> 20, device.name(), device.memoryBytes() >> 20, most));
    }
  }
}
