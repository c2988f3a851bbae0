package org.topoflock.internal.sweep.task;

import java.time.Duration;
import java.util.function.Consumer;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.files.StoreException;
import org.topoflock.internal.store.records.Heartbeats;
import org.topoflock.internal.store.records.Heartbeats.Heartbeat;

/** Shows other sweeps that a run is being worked on, until it is closed. */
final class RunHeartbeat implements AutoCloseable {
  private final SweepContext context;
  private final Run run;
  private final Consumer<String> warnings;
  private long next;
  private boolean hasBeaten;

  RunHeartbeat(SweepContext context, Run run, Duration firstAfter, Consumer<String> warnings) {
    this.context = context;
    this.run = run;
    this.warnings = warnings;
    next = System.nanoTime() + firstAfter.toNanos();
  }

  boolean isDue() {
    return System.nanoTime() - next >= 0;
  }

  void beat(double time) {
    hasBeaten = true;
    update(all -> all.record(Heartbeat.now(run, time, context.sweepId())));
    next = System.nanoTime() + Heartbeats.INTERVAL.toNanos();
  }

  @Override
  public void close() {
    if (hasBeaten) {
      update(all -> all.clear(run));
    }
  }

  /** A failure only warns, since it is no reason to lose the run's progress. */
  private void update(Consumer<Heartbeats> change) {
    try {
      change.accept(context.store().heartbeats());
    } catch (StoreException e) {
      warnings.accept(String.valueOf(e.getMessage()));
    }
  }
}
