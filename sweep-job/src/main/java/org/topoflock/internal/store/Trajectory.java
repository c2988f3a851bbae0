package org.topoflock.internal.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.internal.store.runs.ObservationFiles;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.store.snapshots.Snapshots;

/**
 * A run of a store with all its files: its samples, observables, snapshots and checkpoints.
 *
 * <p>One id has a trajectory for each arithmetic, and a store holds one of them. Every change keeps
 * this order, so that a kill leaves them together: files of another trajectory are set aside, then
 * the run's own file is written, and then the others join it.
 */
public final class Trajectory {
  /** What became of a copy of the run that was offered. */
  enum Fate {
    ADDED,
    EXTENDED,
    HELD,
    FOREIGN
  }

  private final Store store;
  private final String runId;

  Trajectory(Store store, String runId) {
    this.store = store;
    this.runId = runId;
  }

  /** The finished run, if the store has a sound file of it. */
  public Optional<StoredRun> stored() {
    return store.runs().find(runId);
  }

  /**
   * Stores what a sweep has simulated and measured. It takes the place of another trajectory only
   * if it is longer, and that one is then set aside whole.
   */
  public void publish(StoredRun run, List<Observation> observations) {
    // The second try is for a foreign run that another writer has stored meanwhile.
    if (replaceForeign(run)
        || admit(run, () -> store.runs().publish(run)) != Fate.FOREIGN
        || replaceForeign(run)) {
      observations.forEach(this::attach);
    }
  }

  /** Sets aside what an attempt in another arithmetic has left beside the stored run. */
  public void tidy() {
    stored().ifPresent(this::keepOnly);
  }

  /** Takes the run out of the store. Repeating an interrupted call leaves nothing stranded. */
  public void moveTo(SetAside aside) {
    // With its own file in both stores, either part of the others is known to belong to it.
    aside.copy(ownPath());
    setAside(any -> true, aside);
    aside.move(ownPath());
  }

  /** Sets aside an observable's values, where {@link #recall} finds them for the same class. */
  public void setAside(String name, Observation.Definition version) {
    SetAside.forVersion(name, version.code(), store).move(ObservationFiles.pathOf(name, runId));
  }

  /** Brings back what this version of an observable measured before another took its name. */
  public void recall(String name, Observation.Definition version, StoredRun run) {
    SetAside.forVersion(name, version.code(), store)
        .store()
        .observations()
        .read(name, runId)
        .filter(earlier -> earlier.definition().equals(version) && run.agreesWith(earlier))
        .ifPresent(this::attach);
  }

  /**
   * Keeps the better of the stored copy and another of the same trajectory.
   *
   * @param install stores the offered copy as it is, and says whether it did
   */
  Fate admit(StoredRun offered, BooleanSupplier install) {
    StoredRun held = stored().orElse(null);
    if (held != null && !held.hasTrajectoryOf(offered)) {
      keepOnly(held);
      return Fate.FOREIGN;
    }
    StoredRun best = held == null ? offered : held.joinedWith(offered);
    keepOnly(best);
    if (held != null && best.header().rank() <= held.header().rank()) {
      return Fate.HELD;
    }
    if (!(best.equals(offered) ? install.getAsBoolean() : store.runs().publish(best))) {
      // Another writer came first.
      return admit(offered, install);
    }
    return held == null
        ? Fate.ADDED
        : best.header().endTime() > held.header().endTime() ? Fate.EXTENDED : Fate.HELD;
  }

  boolean hasMixedFiles() {
    return attachments().stream().anyMatch(this::isMixed);
  }

  /** Makes way for a mixed run from elsewhere, which may have begun from another checkpoint. */
  void setAsideMixedFiles() {
    setAside(this::isMixed, SetAside.because("other-bits", store));
  }

  /** Only files that topoflock named count. */
  List<Attachment> attachments() {
    List<Attachment> found = new ArrayList<>();
    for (String name : store.observations().folders()) {
      if (store.observations().has(name, runId)) {
        found.add(new Attachment.Values(ObservationFiles.pathOf(name, runId), name));
      }
    }
    Snapshots snapshots = store.snapshots(runId);
    snapshots
        .steps()
        .forEach(step -> found.add(new Attachment.Snapshot(snapshots.pathOf(step), runId, step)));
    found.addAll(store.checkpoints().attachments(runId));
    return found;
  }

  private boolean replaceForeign(StoredRun run) {
    StoredRun held = stored().orElse(null);
    if (held == null
        || held.hasTrajectoryOf(run)
        || held.header().endTime() >= run.header().endTime()) {
      return false;
    }
    SetAside aside = SetAside.because("replaced", store);
    aside.copy(ownPath());
    // A mixed run shares the values up to its checkpoint, and they cannot be measured again.
    List<Attachment> shared =
        attachments().stream()
            .filter(file -> file instanceof Attachment.Values)
            .filter(file -> !file.departsFrom(held, store) && !file.departsFrom(run, store))
            .toList();
    shared.forEach(file -> aside.copy(file.path()));
    setAside(file -> !file.departsFrom(held, store) && !shared.contains(file), aside);
    keepOnly(run);
    return store.runs().publish(run.alsoStoppedAs(held.header()));
  }

  private void attach(Observation values) {
    Optional<Observation> held = store.observations().read(values.name(), runId);
    if (held.isPresent() && !held.get().definition().equals(values.definition())) {
      setAside(values.name(), held.get().definition());
    } else if (held.isPresent() && held.get().end() >= values.end()) {
      return;
    }
    store.observations().writeFile(ObservationFiles.pathOf(values.name(), runId), runId, values);
  }

  private void keepOnly(StoredRun run) {
    setAside(file -> file.departsFrom(run, store), SetAside.because("other-bits", store));
  }

  private void setAside(Predicate<Attachment> leaving, SetAside aside) {
    List<Attachment> files = attachments().stream().filter(leaving).toList();
    files.forEach(file -> aside.move(file.path()));
    if (!files.isEmpty()) {
      // These go only if they are empty.
      store.folder().delete(Snapshots.FOLDER + "/" + runId);
      store.folder().delete(Checkpoints.FOLDER + "/" + runId);
    }
  }

  private boolean isMixed(Attachment file) {
    return file.contentsIn(store).filter(Attachment.Contents::isMixed).isPresent();
  }

  private String ownPath() {
    return RunFiles.pathOf(RunFiles.nameOf(runId));
  }
}
