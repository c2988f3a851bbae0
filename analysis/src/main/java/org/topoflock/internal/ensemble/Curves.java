package org.topoflock.internal.ensemble;

import java.util.ArrayList;
import java.util.List;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.statistics.AalenJohansen;
import org.topoflock.internal.statistics.KaplanMeier;

/** The statistics of a point that are functions of time. */
public final class Curves {
  private Curves() {}

  /** One step of a survival curve. */
  public record Survival(Point point, EventKind event, KaplanMeier.Step step) {}

  /** One step of the cumulative incidence of a kind of transition. */
  public record Incidence(Point point, String transition, AalenJohansen.Step step) {}

  public static List<Survival> survival(Ensemble ensemble) {
    List<Survival> rows = new ArrayList<>();
    for (EventKind event : EventKind.values()) {
      for (KaplanMeier.Step step : new KaplanMeier(ensemble.times(event)).steps()) {
        rows.add(new Survival(ensemble.point(), event, step));
      }
    }
    return rows;
  }

  /**
   * A transition counts when its second state begins. Counted from the end of the first, it would
   * be missed in short runs, which end before they show where it leads.
   */
  public static List<Incidence> incidence(Ensemble ensemble) {
    Arrivals arrivals = ensemble.tally().arrivals;
    List<Incidence> rows = new ArrayList<>();
    for (var kind : arrivals.byKind().entrySet()) {
      AalenJohansen.incidence(arrivals.all().counts(), arrivals.all().censored(kind.getValue()))
          .forEach(step -> rows.add(new Incidence(ensemble.point(), kind.getKey(), step)));
    }
    return rows;
  }
}
