package org.topoflock.internal.ensemble;

import java.io.Serializable;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.internal.statistics.Counts;
import org.topoflock.internal.statistics.Lifetime;

/** The times and paths of a point's runs, at one setting of the thresholds. */
record EventCounts(Counts<Lifetime> persistence, Counts<Lifetime> transition, Counts<String> paths)
    implements Serializable {
  EventCounts() {
    this(new Counts<>(), new Counts<>(), new Counts<>());
  }

  void add(Outcome outcome) {
    persistence.add(outcome.persistence());
    transition.add(outcome.transition());
    paths.add(outcome.path());
  }

  void addAll(EventCounts other) {
    persistence.addAll(other.persistence);
    transition.addAll(other.transition);
    paths.addAll(other.paths);
  }

  Counts<Lifetime> times(Clock clock) {
    return clock == Clock.PERSISTENCE ? persistence : transition;
  }
}
