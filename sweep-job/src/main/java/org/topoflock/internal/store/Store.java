package org.topoflock.internal.store;

import java.io.Serializable;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.records.FailedRuns;
import org.topoflock.internal.store.records.Heartbeats;
import org.topoflock.internal.store.records.KeptStates;
import org.topoflock.internal.store.records.PlannedRun;
import org.topoflock.internal.store.records.Plans;
import org.topoflock.internal.store.records.StudyNames;
import org.topoflock.internal.store.runs.ObservationFiles;
import org.topoflock.internal.store.runs.ParameterTable;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.StoreFormat;
import org.topoflock.internal.store.snapshots.Snapshots;

/** A folder of results. The object holds only its address, so it can be sent to executors. */
public final class Store implements Serializable {
  private static final long serialVersionUID = 1;

  private static final Pattern FORMAT_LINE =
      Pattern.compile("(?m)^\\s*format_version\\s*=\\s*(\\d{1,9})\\s*$");

  private final Folder folder;

  Store(Folder folder) {
    this.folder = folder;
  }

  /**
   * The store at a path or URI, or nothing if one can be made there. Writes nothing, and refuses a
   * newer format and a folder that is in other use.
   */
  public static Optional<Store> find(String location) {
    Store store = new Store(Folder.at(location));
    if (store.exists()) {
      return Optional.of(store);
    }
    Layout.requireFree(store.folder);
    Optional<String> other =
        store.folder.list("").stream()
            .map(Folder.Entry::name)
            .filter(name -> !name.equals("lost+found"))
            .findFirst();
    // Another sweep may have made the store since we looked.
    if (other.isPresent() && !store.exists()) {
      throw new BadInputException(
          store
              + " is no store, and holds other files, such as "
              + other.get()
              + ". Name a new or an empty folder.");
    }
    return other.map(any -> store);
  }

  /** The store at a path or URI; empty if that is anything else. */
  public static Optional<Store> ifThere(String location) {
    return Optional.of(new Store(Folder.at(location))).filter(Store::exists);
  }

  /** The store at a path or URI, which must be there. */
  public static Store open(String location) {
    return ifThere(location)
        .orElseThrow(
            () ->
                new BadInputException(
                    Folder.at(location)
                        + " is not a store: name the folder that a sweep wrote to (its --out)"));
  }

  /** The store at a path or URI, made if it is not there. */
  public static Store create(String location) {
    Store store = find(location).orElseGet(() -> new Store(Folder.at(location)));
    store.mark();
    return store;
  }

  public Folder folder() {
    return folder;
  }

  /** The absolute path or URI. */
  public String location() {
    return folder.location();
  }

  /** Throws unless this process may write wherever a run's task does. */
  public void requireWritable() {
    folder.requireWritable();
    for (Folder.Entry entry : folder.list("")) {
      if (entry.isFolder() && Layout.WRITTEN_BY_TASKS.contains(entry.name())) {
        folder.sub(entry.name()).requireWritable();
      }
    }
  }

  /** A run with all its files. Whatever adds, replaces or removes a run goes through it. */
  public Trajectory trajectory(String runId) {
    return new Trajectory(this, runId);
  }

  public Snapshots snapshots(String runId) {
    return new Snapshots(folder, runId);
  }

  public RunFiles runs() {
    return new RunFiles(folder);
  }

  public ParameterTable parameters() {
    return new ParameterTable(folder, () -> plans().all().stream().map(PlannedRun::run).toList());
  }

  public ObservationFiles observations() {
    return new ObservationFiles(folder);
  }

  public Plans plans() {
    return new Plans(folder);
  }

  public StudyNames studyNames() {
    return new StudyNames(folder);
  }

  public FailedRuns failures() {
    return new FailedRuns(folder);
  }

  public Heartbeats heartbeats() {
    return new Heartbeats(folder);
  }

  public Checkpoints checkpoints() {
    return new Checkpoints(folder);
  }

  public KeptStates keptStates() {
    return new KeptStates(folder);
  }

  public InitialParticles initialParticles() {
    return new InitialParticles(folder);
  }

  @Override
  public String toString() {
    return location();
  }

  void mark() {
    if (folder.entry(Layout.MARKER).isEmpty()) {
      folder.writeText(Layout.MARKER, "format_version=" + StoreFormat.VERSION + "\n");
    }
  }

  /** Run files alone make a store, so that copies of them can be analysed. */
  static boolean holdsRuns(Folder folder) {
    return folder.entry(RunFiles.FOLDER).filter(Folder.Entry::isFolder).isPresent()
        && !new RunFiles(folder).ids().isEmpty();
  }

  private boolean exists() {
    if (folder.entry("").filter(entry -> !entry.isFolder()).isPresent()) {
      throw new BadInputException(location() + " is a file, and a store is a folder");
    }
    Optional<String> marker = folder.readText(Layout.MARKER);
    if (marker.isEmpty()) {
      return holdsRuns(folder);
    }
    Matcher format = FORMAT_LINE.matcher(marker.get());
    if (!format.find()) {
      throw new BadInputException(
          folder.locate(Layout.MARKER)
              + " states no format_version. Delete it if this store is topoflock's.");
    }
    if (Integer.parseInt(format.group(1)) > StoreFormat.VERSION) {
      throw StoreFormat.tooNew("The store " + location(), Integer.parseInt(format.group(1)));
    }
    return true;
  }
}
