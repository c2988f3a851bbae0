package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.List;
import org.topoflock.internal.point.Point;

/** The statistics of one point. Its size does not grow with the number of runs. */
public record PointSummary(
    Point point,
    TimeSummary persistence,
    TimeSummary transition,
    List<PathFrequency> paths,
    List<Agreement> agreement,
    Instability instability,
    List<Sensitivity> sensitivity)
    implements Serializable {

  public static PointSummary of(Ensemble ensemble, AnalysisSettings settings) {
    return new PointSummary(
        ensemble.point(),
        TimeSummary.of(ensemble, Clock.PERSISTENCE, settings),
        TimeSummary.of(ensemble, Clock.TRANSITION, settings),
        PathFrequency.of(ensemble),
        Agreement.of(ensemble),
        Instability.of(ensemble),
        Sensitivity.of(ensemble));
  }
}
