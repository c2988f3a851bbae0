package org.topoflock.internal.store;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.records.FailedRuns.Failure;
import org.topoflock.internal.store.records.Heartbeats;
import org.topoflock.internal.store.records.Heartbeats.Heartbeat;
import org.topoflock.internal.store.records.PlannedRun;
import org.topoflock.internal.store.runs.Inventory;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.RunHeader;
import org.topoflock.internal.store.runs.Survey;
import org.topoflock.internal.store.runs.UnsoundFile;

/**
 * Where the runs of a store stand. Each is counted once: a stored run that a plan wants longer is
 * not done, and a failed run that is being tried again is in progress.
 *
 * @param wallSeconds the time that the stored runs took, added up
 * @param brokenDown those of the stored runs that their solver could follow no further
 * @param resumable those of the runs to do that have a checkpoint
 * @param misdated heartbeats from a wrong clock, whose runs may or may not be in progress
 * @param staleParameters whether runs came or went without the table of parameters following
 */
public record Status(
    int done,
    double wallSeconds,
    List<RunHeader> brokenDown,
    List<Heartbeat> inProgress,
    List<Failure> failed,
    int toDo,
    List<Resumable> resumable,
    List<UnsoundFile> unsound,
    List<Heartbeat> misdated,
    boolean staleParameters) {

  /** A run and the time of its furthest checkpoint. */
  public record Resumable(Run run, double time) {}

  public static Status of(Store store) {
    return of(store, RunFiles.Depth.FOOTERS);
  }

  /** The depth is that of {@link RunFiles#survey}. */
  public static Status of(Store store, RunFiles.Depth depth) {
    // A run that ends meanwhile publishes before it drops its heartbeat, so this order misses none.
    Map<Heartbeat, Heartbeats.Reading> beats = store.heartbeats().read();
    Inventory inventory = store.runs().inventory(depth);
    Survey survey = inventory.survey(depth);
    List<PlannedRun> plans = store.plans().all();
    Backlog backlog = Backlog.of(store, plans, survey.sound(), PlannedRun.Observed.in(inventory));
    Set<String> counted = new HashSet<>();
    List<Heartbeat> inProgress =
        having(beats, Heartbeats.Reading.ALIVE).stream()
            .filter(beat -> counted.add(beat.run().id()))
            .toList();
    List<Failure> failed =
        backlog.failed().stream().filter(failure -> counted.add(failure.run().id())).toList();
    List<Run> toDo = backlog.toDo().stream().filter(run -> counted.add(run.id())).toList();
    int done = (int) survey.sound().keySet().stream().filter(id -> !counted.contains(id)).count();
    double seconds =
        survey.sound().values().stream().mapToDouble(run -> run.provenance().wallSeconds()).sum();
    Set<String> ids = new HashSet<>(survey.sound().keySet());
    plans.forEach(each -> ids.add(each.run().id()));
    return new Status(
        done,
        seconds,
        survey.sound().values().stream().filter(run -> run.provenance().brokeDown()).toList(),
        inProgress,
        failed,
        toDo.size(),
        resumable(store, toDo),
        survey.unsound(),
        having(beats, Heartbeats.Reading.MISDATED),
        store.parameters().differsFrom(ids));
  }

  private static List<Heartbeat> having(
      Map<Heartbeat, Heartbeats.Reading> beats, Heartbeats.Reading reading) {
    return beats.keySet().stream().filter(beat -> beats.get(beat) == reading).toList();
  }

  private static List<Resumable> resumable(Store store, List<Run> toDo) {
    Set<String> saved = Set.copyOf(store.checkpoints().runIds());
    return toDo.stream()
        .filter(run -> !saved.isEmpty() && saved.contains(run.id()))
        .flatMap(
            run ->
                store.checkpoints().within(run).stream()
                    .limit(1)
                    .map(furthest -> new Resumable(run, run.parameters().timeOf(furthest.step()))))
        .toList();
  }
}
