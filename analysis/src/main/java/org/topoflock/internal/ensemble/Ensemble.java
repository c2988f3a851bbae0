package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.ensemble.EventCounts.Reach;
import org.topoflock.internal.input.Messages;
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
    return new Ensemble(
        new Point(longest, tally.durations.total(), failed, missing, cautions(tally, missing)),
        tally);
  }

  /** The GOP of the runs with the lowest seeds. */
  public List<GopTrace> traces() {
    return List.copyOf(tally.traces.values());
  }

  Counts<Lifetime> times(Clock clock) {
    return tally.variants.get(0).times(clock);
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
        runs.map(Reach::returned, Reach::path));
  }

  /** The last time at which a run was seen to reach a second state, or not to have reached one. */
  public double arrivalsKnownUntil() {
    return tally.arrivals.counts().values(Lifetime.ORDER.reversed()).get(0).time();
  }

  /**
   * The most common first state, whose runs the rates are averaged over. Needs at least one run.
   */
  State commonestFirstState() {
    return tally.firstStates.commonestFirst().get(0);
  }

  private static List<String> cautions(Tally tally, int missing) {
    List<String> cautions = new ArrayList<>();
    if (tally.durations.total() == 0) {
      cautions.add("no run has finished");
    }
    List<String> engines = tally.engines.values(Comparator.naturalOrder());
    if (engines.size() > 1) {
      cautions.add(
          engines.stream()
              .map(engine -> tally.engines.get(engine) + " " + engine)
              .collect(Collectors.joining(", ", "mixes engines (", ")")));
    }
    if (missing > 0 && tally.stopped > 0) {
      cautions.add("runs that stop early finish first, so this unfinished point favours them");
    }
    if (tally.stoppedTooSoon > 0) {
      cautions.add(
          Messages.count(tally.stoppedTooSoon, "run")
              + " stopped too early for these thresholds to confirm a flock (sweep without early-stop)");
    }
    return cautions;
  }
}
