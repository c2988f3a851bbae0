package org.topoflock.internal.ensemble;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.internal.statistics.AalenJohansen;
import org.topoflock.internal.statistics.KaplanMeier;
import org.topoflock.internal.statistics.Lifetime;

/** The statistics of a point that are functions of time, and so grow with its runs. */
public final class Curves {
  private Curves() {}

  /** One step of a survival curve. */
  public record Survival(Point point, Clock clock, KaplanMeier.Step step) {}

  /** One step of the cumulative incidence of a kind of transition. */
  public record Incidence(Point point, String transition, AalenJohansen.Step step) {}

  public static List<Survival> survival(Ensemble ensemble) {
    List<Survival> rows = new ArrayList<>();
    for (Clock clock : Clock.values()) {
      for (KaplanMeier.Step step : new KaplanMeier(clock.read(ensemble.outcomes())).steps()) {
        rows.add(new Survival(ensemble.point(), clock, step));
      }
    }
    return rows;
  }

  /** A transition's kind is the first two entries of the path. */
  public static List<Incidence> incidence(Ensemble ensemble) {
    Map<String, List<Lifetime>> kinds = new TreeMap<>();
    for (Outcome outcome : ensemble.outcomes()) {
      outcome
          .nextState()
          .map(next -> outcome.firstState().label() + " > " + next.label())
          .ifPresent(
              kind ->
                  kinds.computeIfAbsent(kind, k -> new ArrayList<>()).add(outcome.transition()));
    }
    List<Lifetime> all = Clock.TRANSITION.read(ensemble.outcomes());
    List<Incidence> rows = new ArrayList<>();
    kinds.forEach(
        (kind, times) ->
            AalenJohansen.incidence(all, times)
                .forEach(step -> rows.add(new Incidence(ensemble.point(), kind, step))));
    return rows;
  }
}
