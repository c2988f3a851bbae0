package org.topoflock.internal.store;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.topoflock.internal.checkpoint.Checkpoint;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.runs.ObservationFiles;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.StoreFormat;
import org.topoflock.simulation.Arithmetic;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

/**
 * The checkpoints of a store, as {@code checkpoints/RUN_ID/STEP.LINEAGE}. The step is in the name
 * so that a slower duplicate task, or a sweep with a shorter duration, never overwrites a later
 * state.
 */
public final class Checkpoints {
  public static final String FOLDER = "checkpoints";
  private static final String LEGACY = "simd|opencl";
  private static final Pattern NAME =
      Pattern.compile("(\\d{10})\\.(portable|mixed|reference|" + LEGACY + ")");
  private static final String OBSERVED = ".parquet";

  /** A saved state of a run. */
  public record Saved(String path, long step, String lineage) {
    /** Whether a fast engine of release 0.1.0 wrote it. */
    public boolean isLegacy() {
      return lineage.matches(LEGACY);
    }
  }

  /** A simulation restored from a checkpoint, and the provenance of the work before it. */
  public record Resumed(Simulation simulation, Provenance earlier) {}

  private final Folder folder;

  Checkpoints(Folder folder) {
    this.folder = folder;
  }

  /** The ids of the runs that have a folder of states. */
  public List<String> runIds() {
    return folder.list(FOLDER).stream()
        .filter(Folder.Entry::isFolder)
        .map(Folder.Entry::name)
        .filter(RunFiles::isId)
        .toList();
  }

  /** The states that lie within a run's duration, the furthest first. */
  public List<Saved> within(Run run) {
    List<Saved> found = new ArrayList<>();
    for (Folder.Entry entry : folder.list(folderOf(run))) {
      Matcher name = NAME.matcher(entry.name());
      if (name.matches() && Long.parseLong(name.group(1)) <= run.parameters().steps()) {
        String path = folderOf(run) + "/" + entry.name();
        found.add(new Saved(path, Long.parseLong(name.group(1)), name.group(2)));
      }
    }
    found.sort(Comparator.comparingLong(Saved::step).reversed());
    return found;
  }

  /** Saves the present state, and only then removes the earlier ones of its lineage. */
  public void save(Run run, Simulation simulation, Provenance soFar) {
    long step = run.parameters().stepAt(simulation.time());
    String lineage = soFar.lineage();
    String path = String.format(Locale.ROOT, "%s/%010d.%s", folderOf(run), step, lineage);
    if (isNewer(path)) {
      return;
    }
    folder.write(
        path,
        out -> {
          CheckedOutputStream summed = new CheckedOutputStream(out, new CRC32());
          DataOutputStream head = new DataOutputStream(summed);
          head.writeInt(StoreFormat.VERSION);
          head.writeUTF(soFar.device());
          head.writeUTF(soFar.programVersion());
          head.writeDouble(soFar.wallSeconds());
          head.writeLong(summed.getChecksum().getValue());
          simulation.checkpoint(out);
        });
    within(run).stream()
        .filter(saved -> saved.step() < step && saved.lineage().equals(lineage))
        .forEach(this::delete);
  }

  /**
   * Resumes from the latest undamaged, usable checkpoint of the device's kind of engine, fast or
   * reference. One from a fast engine of release 0.1.0 makes the run mixed.
   */
  public Optional<Resumed> resume(
      Run run, Device device, Predicate<Simulation> usable, Consumer<String> warnings) {
    for (Saved saved : within(run)) {
      if (isNewer(saved.path())) {
        warnings.accept(saved.path() + " is a newer release's checkpoint, and was left alone");
        continue;
      }
      if (saved.lineage().equals(EngineKind.REFERENCE.key())
          != (device.engine() == EngineKind.REFERENCE)) {
        warnings.accept(saved.path() + " is another engine's checkpoint, and was not used");
        continue;
      }
      try {
        Optional<Resumed> resumed = read(saved, run, device);
        if (resumed.isEmpty()) {
          // A duplicate of this task has just saved a later checkpoint, so look again.
          return resume(run, device, usable, warnings);
        }
        if (usable.test(resumed.get().simulation())) {
          if (saved.isLegacy()) {
            warnings.accept(
                "checkpoints of release 0.1.0 go on in the portable arithmetic, so their runs are"
                    + " labelled mixed and cannot be replayed. Their old checkpoints and snapshots"
                    + " move to set-aside/.");
          }
          return resumed;
        }
        resumed.get().simulation().close();
        warnings.accept(
            saved.path() + " lacks an observable or is not of the stored run, and was not used");
      } catch (IOException e) {
        String why = e.getMessage() == null ? "It is truncated" : e.getMessage();
        warnings.accept(saved.path() + " is damaged, and was not used. " + why);
        folder.delete(saved.path());
      }
    }
    return Optional.empty();
  }

  /** Goes on from one checkpoint, and changes no file. Empty if it cannot be read. */
  public Optional<Simulation> open(Saved saved, Run run, Device device) {
    try {
      return isNewer(saved.path())
          ? Optional.empty()
          : read(saved, run, device).map(Resumed::simulation);
    } catch (IOException damaged) {
      return Optional.empty();
    }
  }

  private Optional<Resumed> read(Saved saved, Run run, Device device) throws IOException {
    return folder.readIfThere(
        saved.path(),
        file -> {
          InputStream in = new BufferedInputStream(file, 1 << 16);
          Provenance earlier = readHead(in, device.engine(), device.arithmetic());
          return new Resumed(Simulation.resume(run.parameters(), run.seed(), device, in), earlier);
        });
  }

  /** Where an unfinished run keeps what an observable has measured so far. */
  public static String pathOfObservation(Run run, String name) {
    return folderOf(run) + "/" + name + OBSERVED;
  }

  /** Removes a finished run's checkpoints up to the given time, and its folder if none remain. */
  public void removeUpTo(Run run, double time) {
    if (folder.entry(folderOf(run)).isPresent()) {
      within(run).stream()
          .filter(saved -> saved.step() <= run.parameters().stepAt(time))
          .forEach(this::delete);
      List<Attachment> left = attachments(run.id());
      if (left.stream().allMatch(Attachment.Values.class::isInstance)) {
        left.forEach(values -> folder.delete(values.path()));
      }
      folder.delete(folderOf(run));
    }
  }

  /** The states of a run, after the values that were saved with them. */
  List<Attachment> attachments(String runId) {
    List<Attachment> found = new ArrayList<>();
    for (Folder.Entry entry : folder.list(FOLDER + "/" + runId)) {
      String path = FOLDER + "/" + runId + "/" + entry.name();
      String observable = entry.name().replace(OBSERVED, "");
      Matcher name = NAME.matcher(entry.name());
      if (name.matches()) {
        found.add(new Attachment.State(path, name.group(2)));
      } else if (path.endsWith(OBSERVED)
          && new ObservationFiles(folder).readFile(observable, path).isPresent()) {
        found.add(0, new Attachment.Values(path, observable));
      }
    }
    return found;
  }

  /** How much of a checkpoint can be read; empty if it is missing, or nothing can. */
  Optional<Integer> soundFrames(String path) {
    if (isNewer(path)) {
      return Optional.of(Integer.MAX_VALUE);
    }
    try {
      return folder.readIfThere(
          path,
          file -> {
            InputStream in = new BufferedInputStream(file, 1 << 16);
            readHead(in, EngineKind.REFERENCE, Arithmetic.DOUBLE);
            return Checkpoint.soundFrames(in);
          });
    } catch (IOException damaged) {
      return Optional.empty();
    }
  }

  private void delete(Saved saved) {
    if (!isNewer(saved.path())) {
      folder.delete(saved.path());
    }
  }

  /**
   * Whether a checkpoint has a newer format. The version is tested before the checksum, because a
   * newer format may lay out everything after it differently.
   */
  boolean isNewer(String path) {
    try {
      return folder.readIfThere(path, file -> isNewer(new BufferedInputStream(file))).orElse(false);
    } catch (IOException damaged) {
      return false;
    }
  }

  private static boolean isNewer(InputStream in) throws IOException {
    in.mark(Integer.BYTES);
    if (new DataInputStream(in).readInt() > StoreFormat.VERSION) {
      return true;
    }
    in.reset();
    readHead(in, EngineKind.REFERENCE, Arithmetic.DOUBLE);
    return Checkpoint.isNewer(in);
  }

  private static Provenance readHead(InputStream in, EngineKind engine, Arithmetic arithmetic)
      throws IOException {
    CheckedInputStream summed = new CheckedInputStream(in, new CRC32());
    DataInputStream head = new DataInputStream(summed);
    head.readInt();
    Provenance earlier =
        new Provenance(engine, arithmetic, head.readUTF(), head.readUTF(), head.readDouble());
    long sum = summed.getChecksum().getValue();
    if (head.readLong() != sum) {
      throw new IOException("Its checksum is wrong");
    }

    return earlier;
  }

  private static String folderOf(Run run) {
    return FOLDER + "/" + run.id();
  }
}
