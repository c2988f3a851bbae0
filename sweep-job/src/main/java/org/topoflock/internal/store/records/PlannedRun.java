package org.topoflock.internal.store.records;

import java.util.List;
import java.util.Map;
import java.util.Objects;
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
    Optional<Observation.Extent> extent(String name, RunHeader run);

    /** Counts what any version has measured. */
    static Observed in(Inventory inventory) {
      return (name, run) -> inventory.extent(name, run.run().id());
    }

    /** Counts only what need not be measured again by these observers' own classes. */
    static Observed by(List<Observer> observers, Inventory inventory) {
      Map<String, Observation.Definition> wanted =
          observers.stream().collect(Collectors.toMap(Observer::name, Observation.Definition::of));
      return (name, run) ->
          in(inventory)
              .extent(name, run)
              .filter(
                  held ->
                      held.definition()
                          .serves(Objects.requireNonNull(wanted.get(name)), run.provenance()));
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
                        .extent(name, stored)
                        .filter(held -> stored.isFarEnough(held.end(), run.parameters(), earlyStop))
                        .isPresent());
  }
}
