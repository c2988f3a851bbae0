package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.internal.statistics.Counts;

/** What a reader should know of how a point's runs were made. */
final class Cautions implements Serializable {
  private static final long serialVersionUID = 1;

  private final Counts<String> engines = new Counts<>();

  /** The runs that stopped early, by whether these thresholds confirm their flock. */
  private final Counts<Boolean> stopped = new Counts<>();

  Breakdowns breakdowns = Breakdowns.NONE;

  void add(WatchedRun watched, Outcome outcome) {
    breakdowns = breakdowns.plus(Breakdowns.of(watched));
    engines.add(watched.rounding());
    if (watched.stoppedEarly() && watched.breakdown().isEmpty()) {
      stopped.add(outcome.flocked());
    }
  }

  void addAll(Cautions other) {
    engines.addAll(other.engines);
    stopped.addAll(other.stopped);
    breakdowns = breakdowns.plus(other.breakdowns);
  }

  List<String> inWords(int missing) {
    List<String> cautions = new ArrayList<>();
    List<String> names = engines.values(Comparator.naturalOrder());
    if (names.isEmpty()) {
      cautions.add("no run has finished");
    } else if (names.size() > 1) {
      cautions.add(
          names.stream()
              .map(engine -> engines.get(engine) + " " + engine)
              .collect(Collectors.joining(", ", "mixes engines (", ")")));
    }
    if (missing > 0 && stopped.total() > 0) {
      cautions.add("runs that stop early finish first, so this unfinished point favours them");
    }
    if (stopped.get(false) > 0) {
      cautions.add(
          Messages.count(stopped.get(false), "run")
              + " stopped too early for these thresholds to confirm a flock (sweep without early-stop)");
    }
    if (breakdowns.runs() > 0) {
      cautions.add(breakdowns.inWords());
    }
    return cautions;
  }
}
