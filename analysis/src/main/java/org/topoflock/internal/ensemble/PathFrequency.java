package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.statistics.Counts;
import org.topoflock.internal.statistics.Estimate;

/**
 * How many of a point's runs took one path.
 *
 * @param typicalRun the id of a run of this path with the middle persistence time
 */
public record PathFrequency(Point point, String path, int count, String typicalRun)
    implements Serializable {

  static List<PathFrequency> of(Ensemble ensemble) {
    Counts<String> paths = ensemble.tally().variants.get(0).paths();
    return paths.commonestFirst().stream()
        .map(
            path ->
                new PathFrequency(
                    ensemble.point(),
                    path,
                    paths.get(path),
                    typical(ensemble, path, paths.get(path))))
        .toList();
  }

  public Estimate frequency() {
    return Estimate.frequency(count, point.runs());
  }

  /** Whether these runs ended as they began, and so are censored. */
  public boolean inFirstState() {
    return !path.contains(">");
  }

  private static String typical(Ensemble ensemble, String path, int count) {
    Tally tally = ensemble.tally();
    int passed = 0;
    for (Tally.Ending ending :
        tally.endings.values(Comparator.comparingDouble(Tally.Ending::persistence))) {
      passed += ending.path().equals(path) ? tally.endings.get(ending) : 0;
      if (passed > count / 2) {
        return ensemble
            .point()
            .parameters()
            .runId(Objects.requireNonNull(tally.lowestSeeds.get(ending)));
      }
    }
    throw new IllegalStateException("No run took the path " + path);
  }
}
