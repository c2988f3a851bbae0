package org.topoflock.internal.point;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Backlog;
import org.topoflock.model.Parameters;

/**
 * The numbers of failed and missing runs at a point.
 *
 * @param longest the parameters of the longest of those runs
 */
public record Absences(Parameters longest, int failed, int missing) implements Serializable {
  /** By {@link Point#key}. A run that is stored, though shorter than planned, is not missing. */
  public static Map<Parameters, Absences> byPoint(Backlog backlog, Set<String> storedIds) {
    Map<Parameters, Absences> byPoint = new HashMap<>();
    backlog.failed().stream()
        .map(failure -> failure.run().parameters())
        .forEach(run -> byPoint.merge(Point.key(run), new Absences(run, 1, 0), Absences::plus));
    backlog.toDo().stream()
        .filter(run -> !storedIds.contains(run.id()))
        .map(Run::parameters)
        .forEach(run -> byPoint.merge(Point.key(run), new Absences(run, 0, 1), Absences::plus));
    return byPoint;
  }

  private Absences plus(Absences other) {
    return new Absences(
        other.longest.duration() > longest.duration() ? other.longest : longest,
        failed + other.failed,
        missing + other.missing);
  }
}
