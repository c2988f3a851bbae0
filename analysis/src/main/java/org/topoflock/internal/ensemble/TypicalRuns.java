package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.internal.statistics.Counts;

/** Picks for each path a run with the middle persistence time. */
final class TypicalRuns implements Serializable {
  private static final long serialVersionUID = 1;

  private record Ending(String path, double persistence) implements Serializable {}

  private final Counts<Ending> endings = new Counts<>();
  private final Map<Ending, Long> lowestSeeds = new HashMap<>();

  void add(long seed, Outcome outcome) {
    Ending ending = new Ending(outcome.path(), outcome.persistence().time());
    endings.add(ending);
    lowestSeeds.merge(ending, seed, Math::min);
  }

  void addAll(TypicalRuns other) {
    endings.addAll(other.endings);
    other.lowestSeeds.forEach((ending, seed) -> lowestSeeds.merge(ending, seed, Math::min));
  }

  long seedOf(String path) {
    int half = endings.count(ending -> ending.path.equals(path)) / 2;
    int passed = 0;
    for (Ending ending : endings.values(Comparator.comparingDouble(Ending::persistence))) {
      passed += ending.path.equals(path) ? endings.get(ending) : 0;
      if (passed > half) {
        return Objects.requireNonNull(lowestSeeds.get(ending));
      }
    }
    throw new IllegalStateException("No run took the path " + path);
  }
}
