package org.topoflock.internal.sweep;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.topoflock.internal.design.Run;
import org.topoflock.model.Parameters;

/**
 * The order in which runs start. The points take turns, so that a sweep cut short is an even sample
 * of them, except that no run starts so late that it would finish alone.
 */
final class RunOrder {
  /** A run may take this many times its estimate and still end with the others. */
  private static final double MARGIN = 2;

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
    double end = turns.stream().mapToDouble(Place::work).sum() / slots;
    List<Place> starts = new ArrayList<>();
    double clock = 0;
    for (Place place : turns) {
      starts.add(new Place(place.run, place.work, Math.min(clock, end - MARGIN * place.work)));
      clock += place.work / slots;
    }
    starts.sort(Comparator.comparingDouble(Place::rank));
    return starts.stream().map(Place::run).toList();
  }

  /** By the share of its point that is finished when a run's turn comes, then longest first. */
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
    turns.sort(
        Comparator.comparingDouble(Place::rank)
            .thenComparing(Comparator.comparingDouble(Place::work).reversed()));
    return turns;
  }
}
