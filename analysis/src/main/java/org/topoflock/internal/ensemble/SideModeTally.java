package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.internal.outcome.SideModes;
import org.topoflock.internal.outcome.SideModes.Stretch;
import org.topoflock.internal.outcome.Thresholds;
import org.topoflock.internal.stability.Disturbance;
import org.topoflock.internal.stability.Twist;
import org.topoflock.internal.statistics.Counts;
import org.topoflock.model.Parameters;

/** The side modes of a point's runs that began in one twisted state. */
final class SideModeTally implements Serializable {
  private static final long serialVersionUID = 1;

  final Counts<Disturbance> leaders = new Counts<>();
  final Counts<String> refusals = new Counts<>();
  private final Map<Disturbance, List<Stretch>> stretches = new HashMap<>();

  /** The exact solution nearest to the start of the run with the lowest seed. */
  Twist twist;

  private long seed;

  /** Those of one run. */
  SideModeTally(WatchedRun watched, Outcome outcome, Thresholds thresholds) {
    Parameters run = watched.run().parameters();
    seed = watched.run().seed();
    twist = SideModes.nearestTwist(run, watched.samples().get(0), outcome.firstState());
    SideModes modes = SideModes.of(run, watched.samples(), outcome.episodes().get(0), thresholds);
    Disturbance leader = modes.leader();
    if (leader == null) {
      refusals.add(modes.refusal());
    } else {
      leaders.add(leader);
    }
    modes.stretches().forEach((k, stretch) -> stretches.put(k, new ArrayList<>(List.of(stretch))));
  }

  SideModeTally addAll(SideModeTally other) {
    if (other.seed < seed) {
      seed = other.seed;
      twist = other.twist;
    }
    leaders.addAll(other.leaders);
    refusals.addAll(other.refusals);
    other.stretches.forEach(
        (k, more) -> stretches.computeIfAbsent(k, none -> new ArrayList<>()).addAll(more));
    return this;
  }

  /** The disturbance that led in most runs or, of several, the one that most runs show. */
  Optional<Disturbance> leader() {
    return leaders
        .values(
            Comparator.comparingInt((Disturbance k) -> -leaders.get(k))
                .thenComparingInt(k -> -stretches.getOrDefault(k, List.of()).size())
                .thenComparing(Disturbance.ORDER))
        .stream()
        .findFirst();
  }

  /**
   * One for each run that shows the disturbance, in an order that does not depend on the reading.
   */
  List<Stretch> of(Disturbance k) {
    return stretches.getOrDefault(k, List.of()).stream()
        .sorted(
            Comparator.comparingDouble(Stretch::gain)
                .thenComparingDouble(Stretch::from)
                .thenComparingDouble(Stretch::to))
        .toList();
  }
}
