package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.ensemble.EventCounts.Reach;
import org.topoflock.internal.outcome.State;
import org.topoflock.internal.point.Absences;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.statistics.Counts;
import org.topoflock.internal.statistics.Lifetime;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/** A point with the tally of its runs. */
public record Ensemble(Point point, Tally tally) implements Serializable {
  /**
   * Builds an ensemble, ignoring the duration in {@code parameters}. It takes that of the longest
   * stored run, or else of the longest absent one.
   */
  public static Ensemble of(Parameters parameters, Tally tally, @Nullable Absences absences) {
    List<Double> durations = tally.durations.values(Comparator.naturalOrder());
    Parameters longest =
        durations.isEmpty()
            ? Objects.requireNonNull(absences).longest()
            : parameters.toBuilder()
                .set(Parameter.DURATION, durations.get(durations.size() - 1))
                .build();
    int failed = absences == null ? 0 : absences.failed();
    int missing = absences == null ? 0 : absences.missing();
    List<String> cautions = tally.cautions.inWords(missing);
    return new Ensemble(
        new Point(longest, tally.durations.total(), failed, missing, cautions), tally);
  }

  /** The GOP of the runs with the lowest seeds. */
  public List<GopTrace> traces() {
    return List.copyOf(tally.traces.values());
  }

  Counts<Lifetime> times(EventKind event) {
    return tally.variants.get(0).times(event);
  }

  PathCounts paths(EventCounts variant) {
    double duration = point.parameters().duration();
    Counts<Reach> runs = variant.paths();
    return new PathCounts(
        runs.map(run -> true, Reach::path),
        runs.map(
            run ->
                run.returned()
                    || run.duration() < duration
                    || PathCounts.isBetweenStates(run.path()),
            Reach::path),
        runs.map(Reach::returned, Reach::path),
        point.isExact());
  }

  /** The last time at which a run was seen to reach a second state, or not to have reached one. */
  public double arrivalsKnownUntil() {
    return tally.arrivals.all().counts().values(Lifetime.ORDER.reversed()).get(0).time();
  }

  /**
   * The most common first state, whose runs the rates are averaged over. Needs at least one run.
   */
  State commonestFirstState() {
    return tally.firstStates.commonestFirst().get(0);
  }
}
