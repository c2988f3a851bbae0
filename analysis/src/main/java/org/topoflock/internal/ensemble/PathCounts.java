package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.List;
import org.topoflock.internal.outcome.State;
import org.topoflock.internal.statistics.Counts;
import org.topoflock.internal.statistics.Estimate;

/**
 * The paths of a point's runs. A run is undecided if it left a state and reached no other, or was
 * watched for less long than the point's duration and had not flocked. Nothing is assumed of where
 * such a run would have gone, so an interval spans every way in which they could all turn out.
 *
 * @param undecided those of {@code all} that are undecided, by their paths so far
 * @param returned those of them that left their first state and were back in it at their end
 * @param exact whether there is no chance, and so no interval
 */
public record PathCounts(
    Counts<String> all, Counts<String> undecided, Counts<String> returned, boolean exact)
    implements Serializable {
  private static final String NO_STATE = State.UNCLASSIFIED.label();

  /** Of runs that were all watched equally long. */
  public static PathCounts of(List<String> paths) {
    return new PathCounts(
        Counts.of(paths),
        Counts.of(paths.stream().filter(PathCounts::isBetweenStates).toList()),
        new Counts<>(),
        false);
  }

  /** Whether the runs of this path ended in no state, so that it is no outcome. */
  public static boolean isBetweenStates(String path) {
    return path.endsWith(NO_STATE);
  }

  /** The states that a path went through, without a last entry that is no state. */
  public static String route(String path) {
    return path.replaceFirst(" > " + NO_STATE + "$", "");
  }

  /** The undecided runs of other paths that may yet take this one. */
  public int candidates(String path) {
    return isBetweenStates(path)
        ? 0
        : undecided.count(each -> path.startsWith(route(each) + " > "));
  }

  /**
   * The share of runs that took a path, which may be one that none took. The interval runs from
   * Wilson's lower bound if no undecided run ends with this path, to his upper bound if all do that
   * can. The value is NaN if they could move it by more than chance does.
   */
  public Estimate frequency(String path) {
    int count = all.get(path);
    int least = isBetweenStates(path) ? count : count - undecided.get(path);
    return Estimate.frequency(count, least, count + candidates(path), all.total(), exact);
  }

  /** The runs by the last entry of their path. */
  public Counts<String> endStates() {
    return all.map(any -> true, PathCounts::endOf);
  }

  /** The runs that ended in a state and are not undecided. */
  public int decidedIn(String state) {
    return endStates().get(state) - undecided.count(path -> endOf(path).equals(state));
  }

  /** As {@link #frequency}, for the runs that ended in a state. Any undecided run could. */
  public Estimate endFrequency(String state) {
    int least = decidedIn(state);
    return Estimate.frequency(
        endStates().get(state), least, least + undecided.total(), all.total(), exact);
  }

  static String endOf(String path) {
    return path.replaceFirst(".* > ", "");
  }
}
