package org.topoflock.internal.store.records;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.extension.Observer;
import org.topoflock.internal.store.runs.Inventory;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.internal.store.runs.RunHeader;

/**
 * A run that a sweep asked for.
 *
 * @param earlyStop whether that sweep accepts a run that stopped early
 */
public record PlannedRun(Run run, boolean earlyStop, List<String> observables) {
  /** Says what a store has of an observable of a run. */
  @FunctionalInterface
  public interface Observed {
    Optional<Observation.Extent> extent(String name, String runId);

    /** Counts only what these observers' own classes have measured. */
    static Observed by(List<Observer> observers, Inventory inventory) {
      Map<String, Observation.Definition> wanted =
          observers.stream().collect(Collectors.toMap(Observer::name, Observation.Definition::of));
      return (name, runId) ->
          inventory.extent(name, runId).filter(held -> held.definition().equals(wanted.get(name)));
    }
  }

  /** Whether the stored run, if any, satisfies this request, so that nothing needs simulating. */
  public boolean isMetBy(@Nullable RunHeader stored, Observed observed) {
    return stored != null
        && stored.covers(run.parameters(), earlyStop)
        && observables.stream()
            .allMatch(
                name ->
                    observed
                        .extent(name, run.id())
                        .filter(held -> stored.isFarEnough(held.end(), run.parameters(), earlyStop))
                        .isPresent());
  }
}
