package org.topoflock.internal.branch;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.design.Moment;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.input.Decimals;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.records.KeptStates.Kept;
import org.topoflock.internal.store.runs.RunHeader;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.model.Particles;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.Simulation;

/**
 * A run that children may go on from.
 *
 * @param stored null if only its kept states can serve
 * @param absence why the stored run would not serve
 */
record Parent(Run run, @Nullable Stored stored, List<Kept> kept, String absence) {
  /** Where the run itself is. */
  record Stored(Store store, RunHeader header) {}

  /** Why there can be no state at the step nearest to a time; empty if there can. */
  Optional<String> objectionAt(double asked) {
    double time = run.parameters().timeOf(run.parameters().stepAt(asked));
    if (isKeptAt(time)) {
      return Optional.empty();
    }
    if (stored == null) {
      String times =
          kept.stream()
              .map(Kept::time)
              .distinct()
              .sorted()
              .map(Decimals::exact)
              .collect(joining(", "));
      return Optional.of(absence + ", and its state is kept only at t = " + times);
    }
    if (time > stored.header.endTime()) {
      return Optional.of(
          "t = %s is beyond the end of run %s, at t = %s"
              .formatted(Decimals.exact(asked), run.id(), Decimals.exact(stored.header.endTime())));
    }
    return ParentStates.obstacle(stored.store, stored.header, time);
  }

  /** How much of the run must be simulated again for its states at these moments. */
  double timeToReplay(List<Moment> moments) {
    Map<Double, Double> stretches = new HashMap<>();
    for (Moment moment : moments) {
      if (stored != null && !isKeptAt(moment.time())) {
        ParentStates.replayStart(stored.store, stored.header, moment.time())
            .ifPresent(start -> stretches.merge(start, moment.time() - start, Math::max));
      }
    }
    return stretches.values().stream().mapToDouble(Double::doubleValue).sum();
  }

  /** Makes the state at a step's time in this thread, and writes nothing. */
  Particles makeAt(double time, Device offered, int threads, DoubleConsumer progress) {
    StoredRun whole = stored == null ? null : stored.store.runs().find(run.id()).orElse(null);
    if (stored == null || whole == null) {
      throw new BadInputException(absence);
    }
    List<Particles> made = new ArrayList<>();
    ParentStates.Taker taker =
        new ParentStates.Taker() {
          @Override
          public Runnable take(double at, Particles particles) {
            return () -> made.add(particles);
          }

          @Override
          public void replaying(Simulation simulation, boolean settled) {
            simulation.useThreads(threads);
            progress.accept(simulation.time() < time ? simulation.time() / time : 1);
          }
        };
    new ParentStates(stored.store, whole, whole.provenance().deviceLike(offered), taker)
        .make(List.of(time), List.of());
    return made.get(0);
  }

  private boolean isKeptAt(double time) {
    return kept.stream().anyMatch(state -> state.time() == time);
  }
}
