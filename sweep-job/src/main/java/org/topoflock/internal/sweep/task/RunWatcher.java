package org.topoflock.internal.sweep.task;

import java.io.Serializable;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Store;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.Simulation;

/** Looks at a simulation on its executor, to take snapshots for example. */
@FunctionalInterface
public interface RunWatcher extends Serializable {
  RunWatcher NONE = (store, run, device, simulation, last) -> {};

  /**
   * Called once a run has started or resumed, and after every slice, so at every sample. The last
   * call is at the end of the run, early or not.
   */
  void look(Store store, Run run, Device device, Simulation simulation, boolean last);

  /** Advances by one slice. A watcher may shorten it, to look at a time between two samples. */
  default void advance(Run run, Simulation simulation) {
    simulation.advance();
  }
}
