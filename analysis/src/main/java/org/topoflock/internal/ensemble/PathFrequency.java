package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import org.topoflock.internal.statistics.Estimate;

/**
 * How many of a point's runs took one path.
 *
 * @param typicalRun the id of the run of this path with the middle persistence time
 */
public record PathFrequency(Point point, String path, int count, String typicalRun)
    implements Serializable {

  static List<PathFrequency> of(Ensemble ensemble) {
    return ensemble.byPath().entrySet().stream()
        .map(
            group ->
                new PathFrequency(
                    ensemble.point(),
                    group.getKey(),
                    group.getValue().size(),
                    typical(group.getValue())))
        .toList();
  }

  public Estimate frequency() {
    return Estimate.frequency(count, point.runs());
  }

  /** Whether these runs ended as they began, and so are censored. */
  public boolean inFirstState() {
    return !path.contains(">");
  }

  private static String typical(List<RunSummary> runs) {
    return runs.stream()
        .sorted(Comparator.comparingDouble(run -> run.outcome().persistence().time()))
        .toList()
        .get(runs.size() / 2)
        .id();
  }
}
