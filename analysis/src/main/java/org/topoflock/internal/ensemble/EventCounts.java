package org.topoflock.internal.ensemble;

import java.io.Serializable;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.internal.statistics.Counts;
import org.topoflock.internal.statistics.Lifetime;

/** The times and paths of a point's runs, at one setting of the thresholds. */
record EventCounts(EventTimes persistence, EventTimes transition, Counts<Reach> paths)
    implements Serializable {
  /** A run's path, and the longest duration that the run speaks for. */
  record Reach(String path, boolean returned, double duration) implements Serializable {}

  EventCounts() {
    this(new EventTimes(), new EventTimes(), new Counts<>());
  }

  void add(WatchedRun watched, Outcome outcome) {
    persistence.add(outcome.persistence(), watched.stoppedEarly());
    transition.add(outcome.transition(), watched.stoppedEarly());
    paths.add(new Reach(outcome.path(), outcome.returned(), watched.speaksUntil(outcome)));
  }

  void addAll(EventCounts other) {
    persistence.addAll(other.persistence);
    transition.addAll(other.transition);
    paths.addAll(other.paths);
  }

  Counts<Lifetime> times(EventKind event) {
    return (event == EventKind.PERSISTENCE ? persistence : transition).counts();
  }
}
