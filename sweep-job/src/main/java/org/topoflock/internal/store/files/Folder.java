package org.topoflock.internal.store.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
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
 * A folder on any file system. The object holds only its address, so it can be sent to executors.
 * Paths are relative to the folder, and whatever the file system refuses is a {@link
 * StoreException}.
 */
public final class Folder implements Serializable {
  private static final long serialVersionUID = 1;

  private static final Pattern SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]+:/.*");
  private static final String DRAFT = ".draft";
  private static final String WHOLE = ".whole";
  private static final Pattern OWN_DRAFT =
      Pattern.compile("(.*/|)\\.([^/]+)\\.[-\\p{XDigit}]{36}\\.draft(\\.whole)?");

  /**
   * A draft (a half-written temporary file) unmodified for this long was left by a dead process.
   */
  private static final Duration ABANDONED = Duration.ofHours(1);

  /**
   * A file or folder in a listing.
   *
   * @param version changes whenever the file is written to or replaced
   */
  public record Entry(
      String name, boolean isFolder, long bytes, Instant modified, String version) {}

  /** Writes a file's contents to a stream, and leaves the stream open. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Makes something of an open file. */
  @FunctionalInterface
  public interface Reading<T> {
    T of(OpenFile file) throws IOException;
  }

  @FunctionalInterface
  private interface Action<T> {
    T on(Volume volume) throws IOException;
  }

  private final Volume volume;

  private Folder(Volume volume) {
    this.volume = volume;
  }

  /** The absolute path or URI. */
  public String location() {
    return locate("");
  }

  /** The absolute path or URI of a file. */
  public String locate(String path) {
    return volume.locate(path);
  }

  /** The folder as a local path; empty if it is accessed through Hadoop. */
  public Optional<Path> localFolder() {
    return volume instanceof LocalVolume ? Optional.of(Path.of(location())) : Optional.empty();
  }

  /** Writes a file so that a reader sees the old contents or the new, never a part. */
  public void write(String path, Content content) {
    if (volume.createsAtomically()) {
      attempt(
          "write",
          path,
          files -> {
            files.create(path, content);
            return true;
          });
      return;
    }
    withDraft(
        path,
        content,
        draft -> {
          String whole = draft;
          if (!movesAtomically() && entry(path).isPresent()) {
            // The old file is deleted first, so a kill then must leave the new one recognisable.
            whole += WHOLE;
            move(draft, whole);
          }
          move(whole, path);
          return true;
        });
  }

  public void writeText(String path, String text) {
    write(path, out -> out.write(text.getBytes(UTF_8)));
  }

  /** Copies a file of another folder, or of this one, as {@link #write} would write it. */
  public void copyFrom(Folder source, String from, String to) {
    Reading<Boolean> copy =
        in -> {
          write(to, in::transferTo);
          return true;
        };
    source.attempt("read", from, files -> source.read(from, copy));
  }

  /** Writes a file unless its name is taken, and returns whether it did. */
  public boolean writeIfFree(String path, String text) {
    return withDraft(
        path, out -> out.write(text.getBytes(UTF_8)), draft -> moveIfFree(draft, path));
  }

  /** Throws a {@link StoreException} unless files can be written here. It leaves nothing behind. */
  public void requireWritable() {
    boolean existed = entry("").isPresent();
    try {
      String probe = ".probe." + UUID.randomUUID() + DRAFT;
      volume.create(probe, out -> {});
      discard(probe);
    } catch (IOException e) {
      throw new StoreException("write to", location(), e);
    }
    if (!existed) {
      discard("");
    }
  }

  /** Whether this is the other folder or lies inside it, by whatever path each was named. */
  public boolean isWithin(Folder other) {
    return (realLocation() + "/").startsWith(other.realLocation() + "/");
  }

  /** A folder inside this one. */
  public Folder sub(String path) {
    return new Folder(volume.sub(path));
  }

  /** As {@link #readIfThere}, for a file that must be there. */
  public <T> T read(String path, Reading<T> reading) throws IOException {
    return readIfThere(path, reading)
        .orElseThrow(() -> new StoreException("read", locate(path), new NoSuchFileException(path)));
  }

  /** Opens a file that must be there, and is never replaced. */
  public InputStream read(String path) {
    return new BufferedInputStream(open(path), 1 << 16);
  }

  /** The text of a small file, or empty if there is none. */
  public Optional<String> readText(String path) {
    return attempt(
        "read", path, files -> readIfThere(path, file -> new String(file.readAllBytes(), UTF_8)));
  }

  /**
   * Reads a file that another process may replace or delete at any moment. Unlike a local disk, S3
   * and HDFS then fail the read, which starts again.
   *
   * @throws IOException only from the reading, and so for bad contents
   */
  public <T> Optional<T> readIfThere(String path, Reading<T> reading) throws IOException {
    Optional<Entry> failedOn = Optional.empty();
    while (true) {
      try (OpenFile file = open(path)) {
        return Optional.of(reading.of(file));
      } catch (StoreException e) {
        Optional<Entry> now = entry(path);
        if (now.isEmpty()) {
          return Optional.empty();
        }
        if (now.equals(failedOn)) {
          throw e;
        }
        failedOn = now;
      }
    }
  }

  public Optional<Entry> entry(String path) {
    return attempt("read", path, files -> files.entry(path));
  }

  /**
   * Lists a folder in name order, skipping names that start with a dot or an underscore, as Spark
   * and pandas do.
   */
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

  /**
   * Removes the half-written files that killed processes have left, and puts in place any whole one
   * whose predecessor they had deleted.
   */
  public void removeAbandonedDrafts() {
    Instant before = Instant.now().minus(ABANDONED);
    for (Entry file : attempt("list", "", files -> files.filesWithin("", 2))) {
      Matcher draft = OWN_DRAFT.matcher(file.name());
      if (!draft.matches()) {
        continue;
      }
      String path = draft.group(1) + draft.group(2);
      if (file.name().endsWith(WHOLE) && entry(path).isEmpty()) {
        // A copy, since its writer may be alive and about to rename it.
        attempt(
            "read",
            file.name(),
            files ->
                readIfThere(
                    file.name(),
                    in -> withDraft(path, in::transferTo, copy -> moveIfFree(copy, path))));
      } else if (file.modified().isBefore(before)) {
        delete(file.name());
      }
    }
  }

  @Override
  public String toString() {
    return location();
  }

  /**
   * Writes a file under a hidden name, and lets {@code install} rename it. A draft that is not
   * installed is deleted.
   */
  public boolean withDraft(String path, Content content, Predicate<String> install) {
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

  /** Renames a file, or returns false if the new name is taken. */
  public boolean moveIfFree(String from, String to) {
    return attempt("write", to, files -> files.renameIfFree(from, to));
  }

  /** Renames a file over whatever has the new name. */
  public void move(String from, String to) {
    attempt(
        "write",
        to,
        files -> {
          files.renameOver(from, to);
          return true;
        });
  }

  /** False if {@link #move} deletes the old file first, so that for a moment there is neither. */
  public boolean movesAtomically() {
    return attempt("read", "", Volume::renamesOverAtomically);
  }

  /** Opens a file that must be there, for reading at any position. */
  public OpenFile open(String path) {
    return attempt("read", path, files -> files.open(path));
  }

  private <T> T attempt(String verb, String path, Action<T> action) {
    try {
      return action.on(volume);
    } catch (IOException e) {
      throw new StoreException(verb, locate(path), e);
    }
  }

  /** The location with symbolic links and dots resolved. */
  public String realLocation() {
    try {
      return localFolder().isPresent()
          ? localFolder().get().toFile().getCanonicalPath()
          : location();
    } catch (IOException e) {
      throw new StoreException("read", location(), e);
    }
  }

  private void discard(String draft) {
    try {
      volume.delete(draft);
    } catch (IOException e) {
      // The first failure is the one to report, and a later sweep removes the draft.
    }
  }

  /** The folder at a path or URI. It need not exist. */
  public static Folder at(String location) {
    try {
      if (!SCHEME.matcher(location).matches()) {
        return new Folder(new LocalVolume(Path.of(location).toAbsolutePath().toString()));
      } else if (location.startsWith("file:")) {
        URI uri = URI.create(location.replace(" ", "%20"));
        return new Folder(new LocalVolume(Path.of(uri).toString()));
      }
      return new Folder(HadoopVolume.at(location));
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(location + " cannot be used as a folder: " + e.getMessage());
    }
  }
}
