package org.topoflock.internal.sweep.task;

import java.io.Serializable;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntSupplier;
import org.apache.spark.TaskContext;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.records.Heartbeats;
import org.topoflock.simulation.DeviceUnavailableException;

/**
 * What all the tasks of a sweep share.
 *
 * @param embeddedCores the cores of embedded Spark, or zero on a cluster
 */
public record Assignment(Store store, String sweepId, SweepSettings settings, int embeddedCores)
    implements Serializable {

  /** The ids of the sweeps for which this JVM has already checked that it sees the store. */
  private static final Set<String> SEEN = ConcurrentHashMap.newKeySet();

  /**
   * Checks that this executor can do the sweep's work, and returns its devices.
   *
   * @throws SweepException if it lacks the store or the engine
   */
  public ExecutorDevices prepare(TaskContext task) throws InterruptedException {
    if (!SEEN.contains(sweepId)) {
      SharedStore.require(store, sweepId);
      SEEN.add(sweepId);
    }
    try {
      IntSupplier cores = embeddedCores > 0 ? () -> embeddedCores : ExecutorResources.cores(task);
      return ExecutorDevices.of(sweepId, settings.devices(), cores, embeddedCores > 0);
    } catch (DeviceUnavailableException e) {
      throw new SweepException("On " + Heartbeats.thisHost() + ": " + e.getMessage());
    }
  }
}
