package org.topoflock.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.topoflock.internal.input.BadInputException;

/**
 * A folder of results on any file system. The handle is only its address, so it travels to
 * executors. Paths are relative to the folder, and a refusal is a {@link StoreException}.
 */
public final class Store implements Serializable {
  private static final long serialVersionUID = 1;

  /** The newest layout that this release reads, and the one that it writes. */
  public static final int FORMAT = 1;

  private static final String MARKER = "store.properties";
  private static final Pattern FORMAT_LINE =
      Pattern.compile("(?m)^\\s*format_version\\s*=\\s*(\\d{1,9})\\s*$");
  private static final Pattern SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]+:/.*");
  private static final String DRAFT = ".draft";

  /** No writer is silent for this long, so a draft of this age has lost its writer. */
  private static final Duration ABANDONED = Duration.ofHours(1);

  /** A file or folder in a listing. */
  public record Entry(String name, boolean isFolder, long bytes, Instant modified) {}

  /** The bytes of a file. It leaves the stream open. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  @FunctionalInterface
  interface Action<T> {
    T on(Volume volume) throws IOException;
  }

  private final Volume volume;

  private Store(Volume volume) {
    this.volume = volume;
  }

  /** The store at a path or URI, if there is one. Writes nothing, and refuses a newer format. */
  public static Optional<Store> find(String location) {
    return Optional.of(at(location)).filter(Store::exists);
  }

  /** The store at a path or URI, which must be there. */
  public static Store open(String location) {
    Store store = at(location);
    if (!store.exists()) {
      throw new BadInputException(
          store.location() + " is not a store: name the folder that a sweep wrote to (its --out)");
    }
    return store;
  }

  /** The store at a path or URI, made if it is not there. */
  public static Store create(String location) {
    Store store = at(location);
    if (!store.exists() || store.entry(MARKER).isEmpty()) {
      store.writeText(MARKER, "format_version=" + FORMAT + "\n");
    }
    return store;
  }

  /** The absolute path or URI. */
  public String location() {
    return locate("");
  }

  /** The absolute path or URI of a file. */
  public String locate(String path) {
    return volume.locate(path);
  }

  /** The folder, unless it is reached through Hadoop. */
  public Optional<Path> localFolder() {
    return volume instanceof LocalVolume ? Optional.of(Path.of(location())) : Optional.empty();
  }

  public RunFiles runs() {
    return new RunFiles(this);
  }

  public Plans plans() {
    return new Plans(this);
  }

  public Failures failures() {
    return new Failures(this);
  }

  public Heartbeats heartbeats() {
    return new Heartbeats(this);
  }

  public Checkpoints checkpoints() {
    return new Checkpoints(this);
  }

  public InitialParticles initialParticles() {
    return new InitialParticles(this);
  }

  /** Writes a file so that a reader sees the old contents or the new, never a part. */
  public void write(String path, Content content) {
    withDraft(
        path,
        content,
        draft -> {
          move(draft, path);
          return true;
        });
  }

  public void writeText(String path, String text) {
    write(path, out -> out.write(text.getBytes(UTF_8)));
  }

  /** Opens a file that must be there. */
  public InputStream read(String path) {
    return new BufferedInputStream(source(path), 1 << 16);
  }

  /** The text of a small file, or empty if there is none. */
  public Optional<String> readText(String path) {
    return attempt(
        "read",
        path,
        files -> {
          try (Source in = files.open(path)) {
            return Optional.of(new String(in.readAllBytes(), UTF_8));
          } catch (NoSuchFileException | FileNotFoundException e) {
            return Optional.empty();
          }
        });
  }

  public Optional<Entry> entry(String path) {
    return attempt("read", path, files -> files.entry(path));
  }

  /** By name, without the hidden names that Spark and pandas also pass over. */
  public List<Entry> list(String folder) {
    return attempt("list", folder, files -> files.list(folder)).stream()
        .filter(entry -> !entry.name().startsWith(".") && !entry.name().startsWith("_"))
        .sorted(Comparator.comparing(Entry::name))
        .toList();
  }

  /** Removes a file or an empty folder, if it is there. */
  public void delete(String path) {
    attempt(
        "delete",
        path,
        files -> {
          files.delete(path);
          return true;
        });
  }

  /** Removes the half-written files that killed processes have left. */
  public void removeAbandonedDrafts() {
    removeDrafts("", Instant.now().minus(ABANDONED), 2);
  }

  @Override
  public String toString() {
    return location();
  }

  /** Writes under a hidden name of this attempt's own, which is gone when the call ends. */
  boolean withDraft(String path, Content content, Predicate<String> install) {
    int nameAt = path.lastIndexOf('/') + 1;
    String draft =
        path.substring(0, nameAt) + "." + path.substring(nameAt) + "." + UUID.randomUUID() + DRAFT;
    boolean installed = false;
    try {
      volume.create(draft, content);
      installed = install.test(draft);
      return installed;
    } catch (IOException e) {
      throw new StoreException("write", locate(path), e);
    } finally {
      if (!installed) {
        discard(draft);
      }
    }
  }

  void move(String from, String to) {
    attempt(
        "write",
        to,
        files -> {
          files.renameOver(from, to);
          return true;
        });
  }

  Source source(String path) {
    return attempt("read", path, files -> files.open(path));
  }

  <T> T attempt(String verb, String path, Action<T> action) {
    try {
      return action.on(volume);
    } catch (IOException e) {
      throw new StoreException(verb, locate(path), e);
    }
  }

  static BadInputException tooNew(String location, long format) {
    return new BadInputException(
        location
            + " has format "
            + format
            + ", and this release of topoflock reads up to format "
            + FORMAT
            + ". Use a newer release.");
  }

  private void removeDrafts(String folder, Instant before, int depth) {
    for (Entry entry : attempt("list", folder, files -> files.list(folder))) {
      String path = folder.isEmpty() ? entry.name() : folder + "/" + entry.name();
      if (isDraft(entry.name()) && entry.modified().isBefore(before)) {
        delete(path);
      } else if (entry.isFolder() && depth > 0) {
        try {
          removeDrafts(path, before, depth - 1);
        } catch (StoreException e) {
          // A folder that is closed to us, such as lost+found, holds no draft of ours.
        }
      }
    }
  }

  private static boolean isDraft(String name) {
    return name.startsWith(".") && name.endsWith(DRAFT);
  }

  private void discard(String draft) {
    try {
      volume.delete(draft);
    } catch (IOException e) {
      // The first failure is the one to report, and a later sweep removes the draft.
    }
  }

  private static Store at(String location) {
    try {
      if (!SCHEME.matcher(location).matches()) {
        return new Store(new LocalVolume(Path.of(location).toAbsolutePath().toString()));
      } else if (location.startsWith("file:")) {
        URI uri = URI.create(location.replace(" ", "%20"));
        return new Store(new LocalVolume(Path.of(uri).toString()));
      }
      return new Store(HadoopVolume.at(location));
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(location + " cannot be used as a store: " + e.getMessage());
    }
  }

  /** A bare {@code runs/} counts, so that run files copied elsewhere can be analysed. */
  private boolean exists() {
    if (entry("").filter(entry -> !entry.isFolder()).isPresent()) {
      throw new BadInputException(location() + " is a file, and a store is a folder");
    }
    Optional<String> marker = readText(MARKER);
    if (marker.isEmpty()) {
      return entry(RunFiles.FOLDER).isPresent();
    }
    Matcher format = FORMAT_LINE.matcher(marker.get());
    if (!format.find()) {
      throw new BadInputException(
          locate(MARKER) + " states no format_version. Delete it if this store is topoflock's.");
    }
    if (Integer.parseInt(format.group(1)) > FORMAT) {
      throw tooNew("The store " + location(), Integer.parseInt(format.group(1)));
    }
    return true;
  }
}
