package org.topoflock.internal.opencl;

import org.topoflock.internal.arithmetic.Flight;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.CellGrid;
import org.topoflock.internal.engine.Engine;
import org.topoflock.internal.engine.Population;
import org.topoflock.model.Parameters;

/**
 * The host's side of the device engine. It puts steps off until they fill an epoch or are looked
 * at.
 */
public final class OpenClEngine implements Engine {
  /** Aparapi counts a buffer's bytes in an int. */
  private static final int MOST_PARTICLES = Integer.MAX_VALUE / (4 * DeviceState.WHOLES) - 1;

  private final Flight flight;
  private final StepKernel kernel;
  private final DeviceLink link;
  private int settledAt;
  private int step;

  public OpenClEngine(Parameters run, long key, Population start, OpenClDevices.Handle device) {
    this(run, key, start, device, gridFor(run), device.isCpu());
  }

  /** With any cells and either order of work, which change only the speed. */
  public OpenClEngine(
      Parameters run,
      long key,
      Population start,
      OpenClDevices.Handle device,
      CellGrid grid,
      boolean cpuOrder) {
    checkFits(run, device);
    flight = Flight.of(run);
    kernel = new StepKernel(run, key, grid, cpuOrder);
    step = start.step();
    settledAt = step;
    int[] fields = new int[Batch.FIELDS];
    start.forEach(
        (index, batch, row) -> {
          flight.load(batch, row, step, fields, 0, 1);
          System.arraycopy(
              fields, Batch.X, kernel.settledWholes, DeviceState.WHOLES * index, Batch.QW);
          kernel.settledWholes[DeviceState.WHOLES * index + DeviceState.ID] = batch.id[row];
          kernel.settledWholes[DeviceState.WHOLES * index + DeviceState.NEXT_JUMP] =
              batch.nextJump[row];
          for (int part = 0; part < DeviceState.PARTS; part++) {
            kernel.settledParts[DeviceState.PARTS * index + part] =
                Float.intBitsToFloat(fields[Batch.QW + part]);
          }
        });
    link = new DeviceLink(device, kernel);
    // The first call uploads every buffer. Disposing of a kernel that never ran can crash.
    link.execute(kernel.listEpoch(0, step, 0));
  }

  /** The heap that a run needs. The device holds as much again. */
  public static long memoryBytes(Parameters run) {
    return DeviceState.bufferBytes(run, gridFor(run));
  }

  public static CellGrid gridFor(Parameters run) {
    return CellGrid.cheapest(run, new CellGrid.Costs(5, 40, 5, 30, 2, run.particles() / 2));
  }

  @Override
  public int step() {
    return step;
  }

  @Override
  public void advanceTo(int target) {
    step = Math.max(step, target);
    settleAt(step - (step - settledAt) % kernel.epochSteps);
  }

  @Override
  public Population current() {
    settleAt(step);
    int age = flight.age(step);
    int[] fields = new int[Batch.FIELDS];
    return Population.of(
        step,
        kernel.particles,
        (index, batch, row) -> {
          System.arraycopy(
              kernel.settledWholes, DeviceState.WHOLES * index, fields, Batch.X, Batch.QW);
          for (int part = 0; part < DeviceState.PARTS; part++) {
            fields[Batch.QW + part] =
                Float.floatToRawIntBits(kernel.settledParts[DeviceState.PARTS * index + part]);
          }
          flight.export(fields, 0, 1, age, batch, row);
          batch.id[row] = kernel.settledWholes[DeviceState.WHOLES * index + DeviceState.ID];
          batch.nextJump[row] =
              kernel.settledWholes[DeviceState.WHOLES * index + DeviceState.NEXT_JUMP];
        });
  }

  @Override
  public void close() {
    link.close();
  }

  private void settleAt(int target) {
    while (settledAt < target) {
      int passes = 0;
      int reached = settledAt;
      while (reached < target && passes + kernel.passesPerEpoch() <= StepKernel.MOST_PASSES) {
        int steps = Math.min(kernel.epochSteps, target - reached);
        passes = kernel.listEpoch(passes, reached, steps);
        reached += steps;
      }
      link.execute(passes);
      settledAt = reached;
    }
  }

  private static void checkFits(Parameters run, OpenClDevices.Handle device) {
    long most =
        Math.min(MOST_PARTICLES, device.device.getMaxMemAllocSize() / (4 * DeviceState.WHOLES) - 1);
    long needed = memoryBytes(run);
    if (run.particles() > most || needed > device.memoryBytes()) {
      throw new IllegalStateException(
          "%s particles need %s MB, but %s has %s MB and buffers for %s particles at most"
              .formatted(
                  run.particles(), needed >> 20, device.name(), device.memoryBytes() >> 20, most));
    }
  }
}
