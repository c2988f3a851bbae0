package org.topoflock.internal.store;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.records.FailedRuns.Failure;
import org.topoflock.internal.store.records.PlannedRun;
import org.topoflock.internal.store.runs.RunHeader;

/**
 * The planned runs that a store lacks, or holds too short or without a wanted observable. Each is
 * listed once, with the longest duration requested.
 *
 * @param failed those whose last attempt failed
 * @param toDo the others
 */
public record Backlog(List<Failure> failed, List<Run> toDo) {
  /** Compares the planned runs with {@code stored}, the headers of the store's sound runs by id. */
  public static Backlog of(Store store, List<PlannedRun> planned, Map<String, RunHeader> stored) {
    boolean observes = planned.stream().anyMatch(each -> !each.observables().isEmpty());
    return of(
        store,
        planned,
        stored,
        observes
            ? PlannedRun.Observed.in(store.runs().inventory())
            : (name, run) -> Optional.empty());
  }

  static Backlog of(
      Store store,
      List<PlannedRun> planned,
      Map<String, RunHeader> stored,
      PlannedRun.Observed observed) {
    Map<String, Run> open = new LinkedHashMap<>();
    for (PlannedRun each : planned) {
      String id = each.run().id();
      if (!each.isMetBy(stored.get(id), observed)) {
        open.merge(
            id,
            each.run(),
            BinaryOperator.maxBy(Comparator.comparingDouble(run -> run.parameters().duration())));
      }
    }
    List<Failure> failed =
        store.failures().list().stream()
            .filter(failure -> open.containsKey(failure.run().id()))
            .toList();
    failed.forEach(failure -> open.remove(failure.run().id()));
    return new Backlog(failed, List.copyOf(open.values()));
  }
}
