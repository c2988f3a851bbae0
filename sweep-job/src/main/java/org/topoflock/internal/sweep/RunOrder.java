package org.topoflock.internal.sweep;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Predicate;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.sweep.task.Workload;
import org.topoflock.model.Parameters;

/**
 * Chooses the order in which runs start. The points take turns, so that an interrupted sweep covers
 * them evenly, but long runs move forward so that none is left running alone at the end.
 */
final class RunOrder {
  /**
   * The least margin tried: a run starts at least this many times its estimated length before the
   * sweep's end.
   */
  private static final double LEAST_MARGIN = 2;

  private static final double MOST_MARGIN = 16;

  /** The wall time allowed for an even order, as a multiple of that for longest-first. */
  private static final double TOLERATED = 1.02;

  private static final Comparator<Place> LONGEST_FIRST =
      Comparator.comparingDouble(Place::work).reversed();

  private record Place(Run run, double work, double rank) {}

  private RunOrder() {}

  /**
   * Orders the runs that are still to do.
   *
   * @param planned all the runs, since a point that is behind on its finished ones goes first
   * @param slots how many runs are simulated at once
   */
  static List<Run> of(List<Run> planned, Predicate<Run> toDo, int slots) {
    List<Place> turns = inTurns(planned, toDo);
    List<Place> longestFirst = turns.stream().sorted(LONGEST_FIRST).toList();
    double allowed = TOLERATED * wallTime(longestFirst, slots);
    for (double margin = LEAST_MARGIN; margin <= MOST_MARGIN; margin *= 2) {
      List<Place> order = withDeadlines(turns, slots, margin);
      if (wallTime(order, slots) <= allowed) {
        return order.stream().map(Place::run).toList();
      }
    }
    return longestFirst.stream().map(Place::run).toList();
  }

  /**
   * Moves runs forward where needed, so that each starts {@code margin} times its length before the
   * estimated end.
   */
  private static List<Place> withDeadlines(List<Place> turns, int slots, double margin) {
    double end = turns.stream().mapToDouble(Place::work).sum() / slots;
    List<Place> starts = new ArrayList<>();
    double clock = 0;
    for (Place place : turns) {
      starts.add(new Place(place.run, place.work, Math.min(clock, end - margin * place.work)));
      clock += place.work / slots;
    }
    starts.sort(Comparator.comparingDouble(Place::rank));
    return starts;
  }

  private static double wallTime(List<Place> order, int slots) {
    PriorityQueue<Double> freeAt = new PriorityQueue<>(Collections.nCopies(slots, 0.0));
    order.forEach(place -> freeAt.add(freeAt.remove() + place.work));
    return Collections.max(freeAt);
  }

  /**
   * Interleaves the points: sorts runs by the fraction of their point that precedes them, then
   * longest first.
   */
  private static List<Place> inTurns(List<Run> planned, Predicate<Run> toDo) {
    Map<Parameters, Integer> sizes = new HashMap<>();
    Map<Parameters, Integer> taken = new HashMap<>();
    List<Run> waiting = new ArrayList<>();
    for (Run run : planned) {
      sizes.merge(run.parameters(), 1, Integer::sum);
      if (toDo.test(run)) {
        waiting.add(run);
      } else {
        taken.merge(run.parameters(), 1, Integer::sum);
      }
    }
    List<Place> turns = new ArrayList<>();
    for (Run run : waiting) {
      double before = taken.merge(run.parameters(), 1, Integer::sum) - 1;
      double share = before / sizes.getOrDefault(run.parameters(), 1);
      turns.add(new Place(run, Workload.of(run.parameters()), share));
    }
    turns.sort(Comparator.comparingDouble(Place::rank).thenComparing(LONGEST_FIRST));
    return turns;
  }
}
