package org.topoflock.internal.sweep.task;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.extension.Observer;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.sweep.settings.SweepSettings;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.Simulation;

/**
 * The store's copy of a run when an attempt began, and what it demands of that attempt. One that is
 * long enough is only repeated, for the observables that it lacks. A shorter one is extended, or
 * replaced if it cannot be repeated here.
 */
final class StoredCopy {
  private final Store store;
  private final SweepSettings settings;
  private final Run asked;
  private final @Nullable StoredRun held;
  private final @Nullable StoredRun repeated;
  private boolean departed;

  StoredCopy(Store store, SweepSettings settings, Run asked) {
    this.store = store;
    this.settings = settings;
    this.asked = asked;
    held = store.trajectory(asked.id()).stored().orElse(null);
    repeated =
        held != null && held.header().covers(asked.parameters(), settings.stopsEarly())
            ? held
            : null;
  }

  /** The copy, if it is long enough. */
  Optional<StoredRun> repeated() {
    return Optional.ofNullable(repeated);
  }

  Run runToSimulate() {
    return repeated == null ? asked : repeated.header().upToItsEnd();
  }

  Device deviceLike(Device offered) {
    return held == null
        ? offered.suiting(asked.parameters())
        : held.provenance().deviceLike(offered);
  }

  List<Observer> observersToMeasure() {
    return settings.observables().observers(asked.parameters()).stream()
        .filter(observer -> repeated == null || lacks(repeated, observer))
        .toList();
  }

  /**
   * A checkpoint must be of the stored run, or of what will replace one that cannot be repeated.
   */
  boolean mayGoOnFrom(Simulation resumed) {
    return held == null
        || (resumed.arithmetic() == held.provenance().arithmetic()
            ? held.agreesWith(resumed.samples(), 0)
            : !held.provenance().isRepeatable());
  }

  /**
   * Holds the samples from an index on against the copy's.
   *
   * @throws IllegalStateException if they depart from a copy that is being repeated
   */
  void compare(Simulation simulation, int from) {
    List<Sample> samples = simulation.samples();
    if (repeated != null) {
      for (int i = from; i < Math.min(samples.size(), repeated.samples().size()); i++) {
        if (!samples.get(i).equals(repeated.samples().get(i))) {
          throw new IllegalStateException(
              "its observables were not added: with "
                  + simulation.device()
                  + " it departs at t = "
                  + samples.get(i).time()
                  + " from the stored run, which was computed by "
                  + repeated.provenance().maker());
        }
      }
    }
    departed |= held != null && !held.agreesWith(samples, from);
  }

  /** Whether the attempt has left the copy's trajectory. */
  boolean isDepartedFrom() {
    return departed;
  }

  /** Another trajectory takes the copy's place only if it is longer. */
  boolean outlasts(Simulation simulation) {
    return held != null
        && (departed || simulation.arithmetic() != held.provenance().arithmetic())
        && simulation.samples().size() <= held.samples().size();
  }

  private boolean lacks(StoredRun stored, Observer observer) {
    Observation.Definition wanted = Observation.Definition.of(observer);
    store.trajectory(asked.id()).recall(observer.name(), wanted, stored);
    return store
        .observations()
        .read(observer.name(), asked.id())
        .filter(values -> values.definition().serves(wanted, stored.provenance()))
        .filter(stored::agreesWith)
        .filter(
            values ->
                stored
                    .header()
                    .isFarEnough(values.end(), asked.parameters(), settings.stopsEarly()))
        .isEmpty();
  }
}
