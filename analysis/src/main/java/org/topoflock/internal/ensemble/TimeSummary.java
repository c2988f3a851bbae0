package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.topoflock.internal.outcome.State;
import org.topoflock.internal.statistics.Estimate;
import org.topoflock.internal.statistics.KaplanMeier;
import org.topoflock.internal.statistics.KaplanMeier.RestrictedMean;
import org.topoflock.internal.statistics.Lifetime;
import org.topoflock.internal.statistics.LifetimeFits;

/** The distribution of one time at one point. */
public record TimeSummary(
    Point point,
    int events,
    Estimate median,
    Estimate lowerQuartile,
    Estimate upperQuartile,
    RestrictedMean restricted,
    LifetimeFits fits,
    List<String> notes)
    implements Serializable {

  static TimeSummary of(Ensemble ensemble, Clock clock, AnalysisSettings settings) {
    List<Lifetime> lifetimes = clock.read(ensemble.outcomes());
    KaplanMeier curve = new KaplanMeier(lifetimes);
    Point point = ensemble.point();
    Estimate median = curve.median();
    List<String> notes = new ArrayList<>();
    if (point.runs() > 0 && !median.isDefined()) {
      notes.add("median not reached: over half of the runs outlasted the duration");
    } else if (median.isDefined() && Double.isNaN(median.width())) {
      notes.add("too few runs or events to bound the median on both sides");
    }
    long stateless =
        ensemble.outcomes().stream().filter(o -> o.firstState().equals(State.UNCLASSIFIED)).count();
    if (stateless > 0) {
      notes.add(
          (stateless == point.runs() ? "every run" : "some runs") + " began in no lasting state");
    }
    return new TimeSummary(
        point,
        curve.events(),
        median,
        curve.quantile(0.25),
        curve.quantile(0.75),
        curve.restrictedMean(settings.horizon(point.parameters())),
        LifetimeFits.of(lifetimes),
        List.copyOf(notes));
  }
}
