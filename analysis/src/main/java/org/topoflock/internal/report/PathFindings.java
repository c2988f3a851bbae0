package org.topoflock.internal.report;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.topoflock.internal.ensemble.PathFrequency;
import org.topoflock.internal.ensemble.PointSummary;
import org.topoflock.internal.ensemble.Results;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.outcome.State;
import org.topoflock.internal.tables.Digits;

/** The {@link Findings} on what became of the runs: one for each state in which some began. */
final class PathFindings {
  private static final int MOST_STATES = 4;
  private static final int MOST_PATHS = 2;

  private static final Map<String, String> IN_WORDS =
      Map.of(
          "mill(1)", "as a single mill",
          "mill(2)", "as a double mill",
          "helix(1)", "as a single helix",
          "helix(2)", "as a double helix",
          "flock", "as a flock",
          "disordered", "in disorder",
          "unclassified", "in no lasting state");

  private PathFindings() {}

  static List<String> of(Results results) {
    return results.rows(PointSummary::paths).stream()
        .collect(Collectors.groupingBy(PathFindings::firstState, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .sorted(Comparator.comparingInt(rows -> -total(rows, PathFrequency::departed)))
        .limit(MOST_STATES)
        .map(rows -> departures(rows) + outcomes(rows) + undecided(rows))
        .toList();
  }

  private static String departures(List<PathFrequency> rows) {
    String first = firstState(rows.get(0));
    int runs = total(rows, PathFrequency::count);
    int left = total(rows, PathFrequency::departed);
    String share = left == runs ? "All " : (left == 0 ? "None" : left) + " of the ";
    boolean stateless = first.equals(State.UNCLASSIFIED.label());
    String verb =
        runs == 1 && left == 0
            ? (stateless ? "did not reach one" : "did not leave that state")
            : (stateless ? "reached one" : "left that state");
    return "%s that began %s %s %s."
        .formatted(
            runs == 1 ? "The one run" : share + runs + " runs",
            IN_WORDS.getOrDefault(first, "as " + first),
            verb,
            watched(rows));
  }

  /** How long changes could be confirmed, since the number of changes depends on that. */
  private static String watched(List<PathFrequency> rows) {
    DoubleSummaryStatistics ends =
        rows.stream().mapToDouble(PathFrequency::settledUntil).summaryStatistics();
    String first = Digits.three(ends.getMin());
    String last = Digits.three(ends.getMax());
    return "by t = "
        + (first.equals(last) ? last : first + " to " + last + ", as far as each shows");
  }

  private static String outcomes(List<PathFrequency> rows) {
    Map<String, Integer> taken = new TreeMap<>();
    rows.stream()
        .filter(row -> !row.inFirstState() && !row.betweenStates())
        .forEach(row -> taken.merge(row.path(), row.count(), Integer::sum));
    String commonest =
        taken.entrySet().stream()
            .sorted(Comparator.comparingInt(path -> -path.getValue()))
            .limit(MOST_PATHS)
            .map(
                path ->
                    Digits.path(path.getKey())
                        + " ("
                        + Messages.count(path.getValue(), "run")
                        + ")")
            .collect(Collectors.joining(" and "));
    return switch (taken.size()) {
      case 0 -> "";
      case 1 -> " The path was " + commonest + ".";
      case MOST_PATHS -> " The paths were " + commonest + ".";
      default -> " The commonest of " + taken.size() + " paths were " + commonest + ".";
    };
  }

  private static String undecided(List<PathFrequency> rows) {
    int runs = total(rows, PathFrequency::undecided);
    return runs == 0
        ? ""
        : " "
            + Messages.count(runs, "run")
            + " ended too soon to show an outcome, and "
            + (runs == 1 ? "is" : "are")
            + " undecided.";
  }

  private static String firstState(PathFrequency row) {
    return row.path().split(" > ", 2)[0];
  }

  private static int total(List<PathFrequency> rows, ToIntFunction<PathFrequency> count) {
    return rows.stream().mapToInt(count).sum();
  }
}
