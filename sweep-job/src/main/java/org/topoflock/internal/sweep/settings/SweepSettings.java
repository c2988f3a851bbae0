package org.topoflock.internal.sweep.settings;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.extension.Observer;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.records.PlannedRun;
import org.topoflock.simulation.DeviceChoice;
import org.topoflock.simulation.EngineKind;

/**
 * How each run of a sweep is simulated.
 *
 * @param stopRule null to take every run to its duration
 * @param parentStore null if the parents of children are in the sweep's own store
 */
public record SweepSettings(
    DeviceChoice devices,
    CheckpointSettings checkpoint,
    @Nullable StopRule stopRule,
    RunWatcher watcher,
    Observables observables,
    @Nullable Store parentStore)
    implements Serializable {

  public static SweepSettings on(EngineKind engine) {
    return new SweepSettings(
        DeviceChoice.of(engine),
        CheckpointSettings.DEFAULT,
        null,
        RunWatcher.NONE,
        Observables.named(List.of()),
        null);
  }

  public SweepSettings withDevices(DeviceChoice choice) {
    return new SweepSettings(choice, checkpoint, stopRule, watcher, observables, parentStore);
  }

  public SweepSettings withCheckpoint(CheckpointSettings settings) {
    return new SweepSettings(devices, settings, stopRule, watcher, observables, parentStore);
  }

  public SweepSettings withStopRule(StopRule rule) {
    return new SweepSettings(devices, checkpoint, rule, watcher, observables, parentStore);
  }

  public SweepSettings withWatcher(RunWatcher other) {
    return new SweepSettings(devices, checkpoint, stopRule, other, observables, parentStore);
  }

  public SweepSettings withObservables(List<String> names) {
    return new SweepSettings(
        devices, checkpoint, stopRule, watcher, Observables.named(names), parentStore);
  }

  public SweepSettings withParentsIn(Store store) {
    return new SweepSettings(devices, checkpoint, stopRule, watcher, observables, store);
  }

  public List<Observer> observers() {
    return observables.observers();
  }

  /** What the sweep asks of a run. */
  public PlannedRun plan(Run run) {
    return new PlannedRun(run, stopsEarly(), observables.names(run.parameters()));
  }

  public boolean stopsEarly() {
    return stopRule != null;
  }
}
