package org.topoflock.internal.plan;

import org.topoflock.model.Parameters;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;

/**
 * One of the places where a sweep on embedded Spark computes: the cores, or an OpenCL device.
 *
 * @param heapBytes what all the runs together may take
 */
public record Machine(Device device, int cores, long heapBytes) {
  public boolean holds(Parameters run) {
    return device.memoryBytes(run) <= heapBytes && device.runsAtOnce(run) > 0;
  }

  /** Whether it takes such runs off the first place. Those without particles stay on the cores. */
  boolean helpsWith(Parameters run) {
    return run.hasParticles() && holds(run);
  }

  /** How many runs like this one can execute at once, in a sweep of {@code runs} runs. */
  int slots(Parameters run, long runs) {
    long most =
        Math.min(runs, device.engine() == EngineKind.OPENCL ? device.runsAtOnce(run) : cores);
    return (int) Math.max(1, Math.min(most, heapBytes / device.memoryBytes(run)));
  }

  /** The cores that a run uses when {@code slots} runs execute at once. */
  int threads(Parameters run, int slots) {
    return device.engine() == EngineKind.SIMD || !run.hasParticles() ? coresEach(slots) : 1;
  }

  /** A run's share of the cores. On a device it uses them only for its samples. */
  int coresEach(int slots) {
    return Math.max(1, cores / slots);
  }
}
