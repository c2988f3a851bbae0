package org.topoflock.internal.sweep.task;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.topoflock.simulation.EngineKind;

/**
 * How each run of a sweep is simulated.
 *
 * @param stopRule null to take every run to its duration
 */
public record SweepSettings(
    EngineKind engine,
    CheckpointSettings checkpoint,
    @Nullable StopRule stopRule,
    RunWatcher watcher)
    implements Serializable {

  public static SweepSettings on(EngineKind engine) {
    return new SweepSettings(engine, CheckpointSettings.DEFAULT, null, RunWatcher.NONE);
  }

  public SweepSettings withCheckpoint(CheckpointSettings settings) {
    return new SweepSettings(engine, settings, stopRule, watcher);
  }

  public SweepSettings withStopRule(StopRule rule) {
    return new SweepSettings(engine, checkpoint, rule, watcher);
  }

  public SweepSettings withWatcher(RunWatcher other) {
    return new SweepSettings(engine, checkpoint, stopRule, other);
  }

  public boolean stopsEarly() {
    return stopRule != null;
  }
}
