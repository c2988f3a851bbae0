package org.topoflock.internal.store;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.records.FailedRuns.Failure;
import org.topoflock.internal.store.records.Heartbeats.Heartbeat;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.Survey;
import org.topoflock.internal.store.runs.UnsoundFile;

/**
 * Where the runs of a store stand. Each is counted once: a stored run that a plan wants longer is
 * not done, and a failed run that is being tried again is in progress.
 *
 * @param wallSeconds the time that the stored runs took, added up
 * @param resumable those of the runs to do that have a checkpoint
 */
public record Status(
    int done,
    double wallSeconds,
    List<Heartbeat> inProgress,
    List<Failure> failed,
    int toDo,
    List<Resumable> resumable,
    List<UnsoundFile> unsound) {

  /** A run and the time of its furthest checkpoint. */
  public record Resumable(Run run, double time) {}

  public static Status of(Store store) {
    // A run that ends meanwhile publishes before it drops its heartbeat, so this order misses none.
    List<Heartbeat> beats = store.heartbeats().list();
    Survey survey = store.runs().survey(RunFiles.Depth.FOOTERS);
    Set<String> counted = new HashSet<>();
    List<Heartbeat> inProgress =
        beats.stream().filter(b -> isNew(b.run(), survey, counted)).toList();
    List<Failure> failed =
        store.failures().list().stream().filter(f -> isNew(f.run(), survey, counted)).toList();
    List<Run> toDo = store.plans().runs().stream().filter(r -> isNew(r, survey, counted)).toList();
    int done = (int) survey.sound().keySet().stream().filter(id -> !counted.contains(id)).count();
    double seconds =
        survey.sound().values().stream().mapToDouble(run -> run.provenance().wallSeconds()).sum();
    return new Status(
        done, seconds, inProgress, failed, toDo.size(), resumable(store, toDo), survey.unsound());
  }

  private static boolean isNew(Run run, Survey survey, Set<String> counted) {
    return !survey.covers(run, /* earlyStop= */ true) && counted.add(run.id());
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
