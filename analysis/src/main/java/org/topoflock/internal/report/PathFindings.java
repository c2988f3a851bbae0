package org.topoflock.internal.report;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topoflock.internal.ensemble.PathFrequency;
import org.topoflock.internal.ensemble.PointSummary;
import org.topoflock.internal.ensemble.Results;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.outcome.State;
import org.topoflock.internal.tables.Digits;
import org.topoflock.model.Parameters;

/** The {@link Findings} on what became of the runs. */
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

  /** One for each first state, unless {@link #uneventful} says all there is of it. */
  static List<String> of(Results results) {
    Set<String> states =
        results.rows(point -> point.isUneventful() ? List.of() : point.paths()).stream()
            .map(PathFrequency::firstState)
            .collect(Collectors.toSet());
    // Uneventful points are counted too, or a share would be one of runs chosen by their fate.
    return grouped(results.rows(PointSummary::paths), PathFrequency::firstState)
        .filter(rows -> states.contains(rows.get(0).firstState()))
        .sorted(Comparator.comparingInt(rows -> -total(rows, PathFrequency::departed)))
        .limit(MOST_STATES)
        .map(rows -> departures(rows) + outcomes(rows) + undecided(rows))
        .toList();
  }

  /** One for all the points that stayed in the same state. */
  static List<String> uneventful(Results results, Labels labels) {
    return grouped(
            results.rows(point -> point.isUneventful() ? point.paths() : List.of()),
            row -> row.path() + (row.settledUntil() > 0))
        .map(rows -> noEvent(rows, labels))
        .toList();
  }

  /** As in "began as a double mill". */
  static String began(PathFrequency row) {
    return "began " + IN_WORDS.getOrDefault(row.firstState(), "as " + row.firstState());
  }

  private static String noEvent(List<PathFrequency> rows, Labels labels) {
    String runs =
        "%s that %s at %s%s"
            .formatted(
                Messages.count(total(rows, PathFrequency::count), "run"),
                began(rows.get(0)),
                Messages.count(rows.size(), "point"),
                labels.aside(
                    rows.stream().map(row -> row.point().parameters()).toArray(Parameters[]::new)));
    return rows.get(0).settledUntil() > 0
        ? "No event in " + runs + " " + watched(rows) + "."
        : "No event could be confirmed in " + runs + ": a run must last relaxation + dwell.";
  }

  private static Stream<List<PathFrequency>> grouped(
      List<PathFrequency> rows, Function<PathFrequency, String> key) {
    return new TreeMap<>(rows.stream().collect(Collectors.groupingBy(key))).values().stream();
  }

  private static String departures(List<PathFrequency> rows) {
    int runs = total(rows, PathFrequency::count);
    int left = total(rows, PathFrequency::departed);
    String share = left == runs ? "All " : (left == 0 ? "None" : left) + " of the ";
    boolean stateless = rows.get(0).firstState().equals(State.UNCLASSIFIED.label());
    String verb =
        runs == 1 && left == 0
            ? (stateless ? "did not reach one" : "did not leave that state")
            : (stateless ? "reached one" : "left that state");
    return "%s that %s %s %s."
        .formatted(
            runs == 1 ? "The one run" : share + runs + " runs",
            began(rows.get(0)),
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

  private static int total(List<PathFrequency> rows, ToIntFunction<PathFrequency> count) {
    return rows.stream().mapToInt(count).sum();
  }
}
