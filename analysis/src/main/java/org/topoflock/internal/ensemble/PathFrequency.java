package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.statistics.Estimate;

/**
 * How many of a point's runs took one path.
 *
 * @param counts those of all the point's paths
 * @param typicalRun the id of a run of this path with the middle persistence time
 * @param settledUntil the last time at which the point's longest run could confirm a change
 */
public record PathFrequency(
    Point point, PathCounts counts, String path, String typicalRun, double settledUntil)
    implements Serializable {

  /** The commonest outcome first, and the runs that ended between states last. */
  static List<PathFrequency> of(Ensemble ensemble, PathCounts counts) {
    return counts.all().commonestFirst().stream()
        .sorted(Comparator.comparing(PathCounts::isBetweenStates))
        .map(
            path ->
                new PathFrequency(
                    ensemble.point(),
                    counts,
                    path,
                    ensemble.point().parameters().runId(ensemble.tally().typicalRuns.seedOf(path)),
                    ensemble.tally().confirmableUntil))
        .toList();
  }

  public int count() {
    return counts.all().get(path);
  }

  /** How many of these runs are undecided. */
  public int undecided() {
    return counts.undecided().get(path);
  }

  /** How many of these runs left their first state, if only for a while. */
  public int departed() {
    return inFirstState() ? counts.returned().get(path) : count();
  }

  public Estimate frequency() {
    return counts.frequency(path);
  }

  /** Whether these runs ended in no state. They are all undecided, and their path is no outcome. */
  public boolean betweenStates() {
    return PathCounts.isBetweenStates(path);
  }

  public List<String> notes() {
    int open = counts.candidates(path) + (betweenStates() ? 0 : undecided());
    return open == 0
        ? List.of()
        : List.of(
            frequency().isDefined()
                ? "the interval allows for any outcome of the undecided runs"
                : "no frequency: it depends on the outcome of the undecided runs");
  }

  public String firstState() {
    return path.split(" > ", 2)[0];
  }

  /** Whether these runs ended as they began. */
  public boolean inFirstState() {
    return !path.contains(">");
  }
}
