package org.topoflock.internal.store;

import java.io.Serializable;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.records.FailedRuns;
import org.topoflock.internal.store.records.Heartbeats;
import org.topoflock.internal.store.records.Plans;
import org.topoflock.internal.store.records.StudyNames;
import org.topoflock.internal.store.runs.ObservationFiles;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.StoreFormat;

/** A folder of results. The object holds only its address, so it can be sent to executors. */
public final class Store implements Serializable {
  private static final long serialVersionUID = 1;

  private static final String MARKER = "store.properties";
  private static final Pattern FORMAT_LINE =
      Pattern.compile("(?m)^\\s*format_version\\s*=\\s*(\\d{1,9})\\s*$");

  private static final Set<String> WRITTEN_BY_TASKS =
      Set.of(
          RunFiles.FOLDER,
          Checkpoints.FOLDER,
          "running",
          "failures",
          "replacing",
          "observables",
          "snapshots");

  private final Folder folder;

  private Store(String location) {
    folder = Folder.at(location);
  }

  /** The store at a path or URI, if there is one. Writes nothing, and refuses a newer format. */
  public static Optional<Store> find(String location) {
    return Optional.of(new Store(location)).filter(Store::exists);
  }

  /** The store at a path or URI, which must be there. */
  public static Store open(String location) {
    Store store = new Store(location);
    if (!store.exists()) {
      throw new BadInputException(
          store + " is not a store: name the folder that a sweep wrote to (its --out)");
    }
    return store;
  }

  /** The store at a path or URI, made if it is not there. */
  public static Store create(String location) {
    Store store = new Store(location);
    if (!store.exists() || store.folder.entry(MARKER).isEmpty()) {
      store.folder.writeText(MARKER, "format_version=" + StoreFormat.VERSION + "\n");
    }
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
      if (entry.isFolder() && WRITTEN_BY_TASKS.contains(entry.name())) {
        folder.sub(entry.name()).requireWritable();
      }
    }
  }

  public RunFiles runs() {
    return new RunFiles(folder);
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

  public InitialParticles initialParticles() {
    return new InitialParticles(folder);
  }

  @Override
  public String toString() {
    return location();
  }

  /**
   * Whether there is a store here. A folder with only {@code runs/} counts, so that copied run
   * files can be analysed.
   */
  private boolean exists() {
    if (folder.entry("").filter(entry -> !entry.isFolder()).isPresent()) {
      throw new BadInputException(location() + " is a file, and a store is a folder");
    }
    Optional<String> marker = folder.readText(MARKER);
    if (marker.isEmpty()) {
      return folder.entry(RunFiles.FOLDER).isPresent();
    }
    Matcher format = FORMAT_LINE.matcher(marker.get());
    if (!format.find()) {
      throw new BadInputException(
          folder.locate(MARKER)
              + " states no format_version. Delete it if this store is topoflock's.");
    }
    if (Integer.parseInt(format.group(1)) > StoreFormat.VERSION) {
      throw StoreFormat.tooNew("The store " + location(), Integer.parseInt(format.group(1)));
    }
    return true;
  }
}
