package org.topoflock.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.topoflock.internal.ensemble.PathFrequency;
import org.topoflock.internal.ensemble.PointSummary;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.tables.Digits;

/** The {@link Findings} on runs at N = ∞. */
final class LimitFindings {
  private static final int MOST_POINTS = 4;

  private LimitFindings() {}

  /**
   * What became of the deterministic runs, which are no sample and so are never pooled with one.
   */
  static List<String> ofExactPoints(List<PointSummary> points, Labels labels) {
    List<PointSummary> exact =
        points.stream().filter(each -> each.point().isExact() && each.point().runs() > 0).toList();
    List<String> sentences = new ArrayList<>();
    exact.stream()
        .sorted(Comparator.comparing(PointSummary::isUneventful))
        .limit(MOST_POINTS)
        .forEach(each -> sentences.add(story(each, labels)));
    if (exact.size() > MOST_POINTS) {
      sentences.add(
          "The tables hold "
              + Messages.count(exact.size() - MOST_POINTS, "more deterministic run")
              + ".");
    }
    return sentences;
  }

  static Optional<String> breakdowns(List<PointSummary> points, Labels labels) {
    int runs = points.stream().mapToInt(each -> each.breakdowns().runs()).sum();
    return points.stream()
        .filter(each -> each.breakdowns().runs() > 0)
        .min(Comparator.comparingDouble(each -> each.breakdowns().time()))
        .map(
            first ->
                "The solver ended %s at t = %s%s, because %s. Nothing is known of later times."
                    .formatted(
                        runs == 1 ? "a run" : runs + " runs early, the first",
                        Digits.three(first.breakdowns().time()),
                        labels.aside(first.point().parameters()),
                        first.breakdowns().reason()));
  }

  private static String story(PointSummary point, Labels labels) {
    PathFrequency path = point.paths().get(0);
    String run =
        "The deterministic run"
            + labels.aside(point.point().parameters())
            + " "
            + PathFindings.began(path);
    double watched = point.persistence().restricted().horizon();
    if (point.persistence().events() == 0 && watched == 0) {
      return run + ", and ended too soon to confirm an event.";
    }
    return run
        + (point.persistence().events() == 0
            ? ", and had no event by t = " + Digits.three(watched)
            : ", and persisted until t = " + Digits.three(point.persistence().median().value()))
        + (path.inFirstState() ? "." : "; its path was " + Digits.path(path.path()) + ".");
  }
}
