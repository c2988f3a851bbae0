package org.topoflock.internal.plan;

import org.topoflock.model.Parameters;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;

/**
 * What a sweep on embedded Spark has to work with.
 *
 * @param heapBytes what all the runs together may take
 */
public record Machine(Device device, int cores, long heapBytes) {
  public boolean holds(Parameters run) {
    return device.memoryBytes(run) <= heapBytes;
  }

  /** How many runs like this one can execute at once, in a sweep of {@code runs} runs. */
  int slots(Parameters run, long runs) {
    // Aparapi executes one kernel at a time in a JVM.
    long most = device.engine() == EngineKind.OPENCL ? 1 : Math.min(cores, runs);
    return (int) Math.max(1, Math.min(most, heapBytes / device.memoryBytes(run)));
  }

  /** The cores that each run uses when {@code slots} runs execute at once. */
  int threads(int slots) {
    return device.engine() == EngineKind.REFERENCE || device.isGpu()
        ? 1
        : Math.max(1, cores / slots);
  }
}
