package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.topoflock.internal.outcome.State;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.statistics.Counts;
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

  static TimeSummary of(Ensemble ensemble, EventKind event, AnalysisSettings settings) {
    Counts<Lifetime> lifetimes = ensemble.times(event);
    KaplanMeier curve = new KaplanMeier(lifetimes);
    Point point = ensemble.point();
    Estimate median = curve.median();
    List<String> notes = new ArrayList<>();
    double confirmable = ensemble.tally().confirmableUntil;
    if (point.runs() > 0 && confirmable == 0) {
      notes.add("no event could be confirmed: the runs must last longer than a dwell time");
    } else if (point.runs() > 0 && point.isExact()) {
      notes.add(
          median.isDefined()
              ? "no interval: the run is deterministic"
              : "the run is deterministic, and had no event that could be confirmed");
    } else if (point.runs() > 0 && !median.isDefined()) {
      notes.add(
          "median not reached: half of the runs or more had no event that could be confirmed");
    } else if (median.isDefined() && Double.isNaN(median.width())) {
      notes.add("too few runs or events to bound the median on both sides");
    }
    int stateless = ensemble.tally().firstStates.get(State.UNCLASSIFIED);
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
        curve.restrictedMean(Objects.requireNonNullElse(settings.horizon(), confirmable)),
        LifetimeFits.of(point.isExact() ? new Counts<>() : lifetimes),
        List.copyOf(notes));
  }
}
