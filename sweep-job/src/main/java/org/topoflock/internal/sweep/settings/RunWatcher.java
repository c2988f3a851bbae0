package org.topoflock.internal.sweep.settings;

import java.io.Serializable;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Store;
import org.topoflock.simulation.Simulation;

/** Looks at a simulation on its executor, to take snapshots for example. */
@FunctionalInterface
public interface RunWatcher extends Serializable {
  RunWatcher NONE = (store, run, simulation, last) -> {};

  /**
   * Called when a run starts or resumes and after every {@link #advance}, so at least at every
   * sample. {@code last} is true at the run's end, early or not.
   */
  void look(Store store, Run run, Simulation simulation, boolean last);

  /**
   * Advances the simulation once. A watcher may stop it sooner, to look at a time between two
   * samples.
   */
  default void advance(Run run, Simulation simulation) {
    simulation.advance();
  }
}
