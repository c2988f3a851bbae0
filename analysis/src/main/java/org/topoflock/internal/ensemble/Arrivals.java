package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.Map;
import java.util.TreeMap;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.internal.statistics.Counts;
import org.topoflock.internal.statistics.Lifetime;

/** When a point's runs reached a second state: all of them, and by the kind of transition. */
record Arrivals(EventTimes all, Map<String, Counts<Lifetime>> byKind) implements Serializable {
  Arrivals() {
    this(new EventTimes(), new TreeMap<>());
  }

  void add(WatchedRun watched, Outcome outcome) {
    all.add(outcome.arrival(), watched.stoppedEarly());
    outcome
        .nextState()
        .map(next -> outcome.firstState().label() + " > " + next.label())
        .ifPresent(
            kind -> byKind.computeIfAbsent(kind, k -> new Counts<>()).add(outcome.arrival()));
  }

  void addAll(Arrivals other) {
    all.addAll(other.all);
    other.byKind.forEach((kind, times) -> byKind.merge(kind, times, Counts::addAll));
  }
}
