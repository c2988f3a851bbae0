package org.topoflock.internal.store.records;

import org.jspecify.annotations.Nullable;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.runs.RunHeader;

/**
 * A run that a sweep asked for.
 *
 * @param earlyStop whether that sweep accepts a run that stopped early
 */
public record PlannedRun(Run run, boolean earlyStop) {
  /** Whether the stored run, if there is one, leaves nothing to simulate. */
  public boolean isMetBy(@Nullable RunHeader stored) {
    return stored != null && stored.covers(run.parameters(), earlyStop);
  }
}
