package org.topoflock.internal.store.runs;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.runs.CheckedRun.ListedRun;

/**
 * The files in {@code runs/} at one moment, sorted into those that a sweep has checked and that
 * have not changed since, and the others. Taking it costs listings and one file, however many runs
 * there are.
 */
public final class Inventory {
  /** What reading some files in full has shown. */
  public record Findings(List<CheckedRun> sound, List<UnsoundFile> unsound)
      implements Serializable {}

  private final Folder folder;
  private final List<String> observables;
  private final Map<String, CheckedRun> checked = new HashMap<>();
  private final List<ListedRun> unchecked = new ArrayList<>();
  private boolean indexIsStale;

  Inventory(Folder folder, Map<ListedRun, CheckedRun> index) {
    this.folder = folder;
    ObservationFiles files = new ObservationFiles(folder);
    observables = files.folders();
    Map<String, String> beside = new HashMap<>();
    for (String name : observables) {
      for (Folder.Entry file : files.list(name)) {
        beside.merge(file.name(), " " + name + " " + file.version(), String::concat);
      }
    }
    for (Folder.Entry file : folder.list(RunFiles.FOLDER)) {
      ListedRun listed =
          new ListedRun(file.name(), file.version() + beside.getOrDefault(file.name(), ""));
      CheckedRun known = index.get(listed);
      if (known == null) {
        unchecked.add(listed);
      } else {
        checked.put(listed.name(), known);
      }
    }
    indexIsStale = checked.size() != index.size();
  }

  /** The files that are new, changed or unsound. */
  public List<ListedRun> unchecked() {
    return unchecked.stream().filter(file -> !checked.containsKey(file.name())).toList();
  }

  /** The observables that some run has. */
  public List<String> observables() {
    return observables;
  }

  public Optional<CheckedRun> find(String runId) {
    return Optional.ofNullable(checked.get(RunFiles.nameOf(runId)));
  }

  /** What the store has of an observable of a run. */
  public Optional<Observation.Extent> extent(String observable, String runId) {
    return find(runId)
        .map(known -> Optional.ofNullable(known.observables().get(observable)))
        .orElseGet(() -> new ObservationFiles(folder).extent(observable, runId));
  }

  /** Takes in what has been found of the {@link #unchecked} files. */
  public void add(Findings findings) {
    findings.sound().forEach(run -> checked.put(run.file().name(), run));
    indexIsStale |= !findings.sound().isEmpty();
  }

  /** Writes the index, so that no later command reads the checked files again. */
  public void save() {
    if (indexIsStale) {
      RunIndex.write(folder, checked.values());
      indexIsStale = false;
    }
  }

  /** Sorts all the files into sound and unsound, reading the unchecked ones to the given depth. */
  public Survey survey(RunFiles.Depth depth) {
    RunFiles runs = new RunFiles(folder);
    Map<String, RunHeader> sound = new ConcurrentHashMap<>();
    checked.forEach((name, run) -> sound.put(RunFiles.idOf(name), run.header()));
    Queue<UnsoundFile> unsound = new ConcurrentLinkedQueue<>();
    unchecked().parallelStream()
        .forEach(
            file -> {
              try {
                sound.put(RunFiles.idOf(file.name()), runs.check(file.name(), depth));
              } catch (UnsoundFileException e) {
                unsound.add(e.file());
              }
            });
    return new Survey(
        sound, unsound.stream().sorted(Comparator.comparing(UnsoundFile::name)).toList());
  }

  /** Reads files in full, with their observables. It needs no inventory, so executors can do it. */
  public static Findings examine(Folder folder, List<ListedRun> files, List<String> observables) {
    Findings findings = new Findings(new ArrayList<>(), new ArrayList<>());
    ObservationFiles observations = new ObservationFiles(folder);
    for (ListedRun file : files) {
      try {
        StoredRun run = new RunFiles(folder).read(file.name(), RunFiles.Outlines.READ);
        Map<String, Observation.Extent> sound = new HashMap<>();
        for (String name : observables) {
          observations
              .read(name, RunFiles.idOf(file.name()))
              .filter(run::agreesWith)
              .ifPresent(held -> sound.put(name, held.extentIn(run)));
        }
        findings.sound().add(new CheckedRun(file, run.header(), sound));
      } catch (UnsoundFileException e) {
        findings.unsound().add(e.file());
      }
    }
    return findings;
  }
}
