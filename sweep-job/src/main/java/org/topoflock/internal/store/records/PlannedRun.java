package org.topoflock.internal.store.records;

import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.runs.RunHeader;

/**
 * A run that a sweep asked for.
 *
 * @param earlyStop whether that sweep accepts a run that stopped early
 */
public record PlannedRun(Run run, boolean earlyStop, List<String> observables) {
  /**
   * Whether the stored run, if any, satisfies this request, so that nothing needs simulating.
   *
   * @param observed tests whether a run has the named observable
   */
  public boolean isMetBy(@Nullable RunHeader stored, BiPredicate<String, RunHeader> observed) {
    return stored != null
        && stored.covers(run.parameters(), earlyStop)
        && observables.stream().allMatch(name -> observed.test(name, stored));
  }
}
