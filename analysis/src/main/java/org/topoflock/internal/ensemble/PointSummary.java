package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.List;
import org.topoflock.internal.point.Point;

/** The statistics of one point. Its size does not grow with the number of runs. */
public record PointSummary(
    Point point,
    TimeSummary persistence,
    TimeSummary transition,
    PathCounts pathCounts,
    List<PathFrequency> paths,
    List<DefectFrequency> defects,
    List<Agreement> agreement,
    Instability instability,
    Breakdowns breakdowns,
    List<Sensitivity> sensitivity)
    implements Serializable {

  public static PointSummary of(Ensemble ensemble, AnalysisSettings settings) {
    PathCounts paths = ensemble.paths(ensemble.tally().variants.get(0));
    List<PathFrequency> frequencies = PathFrequency.of(ensemble, paths);
    return new PointSummary(
        ensemble.point(),
        TimeSummary.of(ensemble, EventKind.PERSISTENCE, settings),
        TimeSummary.of(ensemble, EventKind.TRANSITION, settings),
        paths,
        frequencies,
        DefectFrequency.of(ensemble, frequencies),
        Agreement.of(ensemble),
        Instability.of(ensemble),
        ensemble.tally().cautions.breakdowns,
        Sensitivity.of(ensemble));
  }

  /** Whether all its runs are there, stayed in one state without an event, and need no caution. */
  public boolean isUneventful() {
    return point.failed() + point.missing() == 0
        && point.cautions().isEmpty()
        && persistence.events() + transition.events() == 0
        && defects.stream().allMatch(path -> path.withDefects() + path.unseenFlips() == 0)
        && paths.size() == 1
        && paths.get(0).undecided() == 0;
  }
}
