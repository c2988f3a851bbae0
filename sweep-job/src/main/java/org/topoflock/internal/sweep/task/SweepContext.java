package org.topoflock.internal.sweep.task;

import java.io.Serializable;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntSupplier;
import org.apache.spark.TaskContext;
import org.topoflock.internal.design.Moment;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.records.FailedRuns.Failure;
import org.topoflock.internal.store.records.Heartbeats;
import org.topoflock.internal.sweep.executor.ExecutorDevices;
import org.topoflock.internal.sweep.executor.ExecutorResources;
import org.topoflock.internal.sweep.executor.StoreAccess;
import org.topoflock.internal.sweep.executor.SweepException;
import org.topoflock.internal.sweep.settings.SweepSettings;
import org.topoflock.simulation.DeviceUnavailableException;

/**
 * What all the tasks of a sweep share.
 *
 * @param embeddedCores the cores of embedded Spark, or zero on a cluster
 * @param parents the runs of which the tasks only keep these moments, for their children
 */
public record SweepContext(
    Store store,
    String sweepId,
    SweepSettings settings,
    int embeddedCores,
    Map<Run, List<Moment>> parents)
    implements Serializable {

  /** The ids of the sweeps for which this JVM has already checked that it sees the store. */
  private static final Set<String> SEEN = ConcurrentHashMap.newKeySet();

  /** The same sweep, as it makes the states of these parents. */
  public SweepContext making(Map<Run, List<Moment>> states) {
    return new SweepContext(store, sweepId, settings, embeddedCores, states);
  }

  public Store parentStore() {
    return Objects.requireNonNullElse(settings.parentStore(), store);
  }

  /** Records why a run failed. A parent's failure is its children's, and is recorded for them. */
  public void recordFailure(Run run, String reason) {
    if (!parents.containsKey(run)) {
      store.failures().record(new Failure(run, reason, Heartbeats.thisHost(), Instant.now()));
    }
  }

  /**
   * Checks that this executor can do the sweep's work, and returns its devices.
   *
   * @throws SweepException if it lacks the store or the engine
   */
  public ExecutorDevices prepare(TaskContext task) throws InterruptedException {
    if (!SEEN.contains(sweepId)) {
      StoreAccess.require(store, sweepId);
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
