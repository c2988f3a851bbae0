package org.topoflock.internal.store.runs;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.files.OpenFile;
import org.topoflock.internal.store.files.StoreException;
import org.topoflock.model.Sample;

/** The finished runs, one Parquet file each in {@code runs/}. */
public final class RunFiles {
  public static final String FOLDER = "runs";

  /** The folder for files taken out of {@code runs/}, which are kept rather than deleted. */
  public static final String SET_ASIDE = "set-aside";

  private static final String ENDING = ".parquet";
  private static final Pattern ID = Pattern.compile("[0-9a-f]{16}");

  /** Whether to read the roll outlines, which are most of a file, or leave them empty. */
  public enum Outlines {
    READ,
    SKIP
  }

  /** How closely to look at a file. */
  public enum Depth {
    /** Finds truncated, foreign and misnamed files. */
    FOOTERS,
    /** Reads everything, and so also finds damage in the middle. */
    CONTENTS
  }

  @FunctionalInterface
  private interface Reading<T> {
    T of(RunFooter footer, OpenFile file) throws IOException;
  }

  private final Folder folder;

  public RunFiles(Folder folder) {
    this.folder = folder;
  }

  /** The name of a run's file. */
  public static String nameOf(String runId) {
    return runId + ENDING;
  }

  /** The run id in a file's name. */
  public static String idOf(String name) {
    return name.endsWith(ENDING) ? name.substring(0, name.length() - ENDING.length()) : name;
  }

  /** Whether a name has the form of a run's id. */
  public static boolean isId(String name) {
    return ID.matcher(name).matches();
  }

  /** The ids in the names of those files of a listing that are named after a run. */
  static List<String> idsAmong(List<Folder.Entry> files) {
    return files.stream()
        .map(Folder.Entry::name)
        .filter(name -> name.endsWith(ENDING))
        .map(RunFiles::idOf)
        .filter(RunFiles::isId)
        .toList();
  }

  /** The runs that have a file, sound or not. */
  public List<String> ids() {
    return idsAmong(folder.list(FOLDER));
  }

  /** A run, if the store has a sound file of it. */
  public Optional<StoredRun> find(String runId) {
    return findAt(pathOf(nameOf(runId)), runId);
  }

  /** The names in the folder, sound or not, in order. */
  public List<String> files() {
    return folder.list(FOLDER).stream().map(Folder.Entry::name).toList();
  }

  /**
   * Reads one of the {@link #files}.
   *
   * @throws UnsoundFileException if it holds no usable run
   */
  public StoredRun read(String name, Outlines outlines) {
    return inspect(name, (footer, file) -> whole(footer, file, outlines));
  }

  /**
   * As {@link #read}, without outlines, but reads no sample of a run whose header is not wanted.
   */
  public Optional<StoredRun> readIf(String name, Predicate<RunHeader> wanted) {
    return inspect(
        name,
        (footer, file) ->
            wanted.test(footer.header())
                ? Optional.of(whole(footer, file, Outlines.SKIP))
                : Optional.empty());
  }

  /**
   * Reads the header of one of the {@link #files}.
   *
   * @throws UnsoundFileException if it holds no usable run
   */
  public RunHeader check(String name, Depth depth) {
    return inspect(
        name,
        (footer, file) -> {
          if (depth == Depth.CONTENTS) {
            SampleReader.read(footer, file, Outlines.READ, sample -> {});
          }
          return footer.header();
        });
  }

  /** The header of a run, if the store has a sound file of it. */
  public Optional<RunHeader> header(String runId, Depth depth) {
    if (folder.entry(pathOf(nameOf(runId))).isEmpty()) {
      return Optional.empty();
    }
    try {
      return Optional.of(check(nameOf(runId), depth));
    } catch (UnsoundFileException e) {
      return Optional.empty();
    }
  }

  /** Lists the files, and looks them up in the index. */
  public Inventory inventory() {
    return new Inventory(folder, RunIndex.read(folder));
  }

  /**
   * Sorts all the files into sound and unsound. For {@link Depth#FOOTERS} it takes the index's word
   * for those that have not changed.
   */
  public Survey survey(Depth depth) {
    return inventory(depth).survey(depth);
  }

  /** For {@link Depth#CONTENTS}, an inventory in which no file counts as checked. */
  public Inventory inventory(Depth depth) {
    return depth == Depth.CONTENTS ? new Inventory(folder, Map.of()) : inventory();
  }

  /** Deletes the index, so that the next sweep reads every file in full. */
  public void forgetChecks() {
    folder.delete(RunIndex.PATH);
  }

  /**
   * Stores a run, unless a sound file already holds as much of it. An unsound file of its name
   * moves to {@code set-aside/}.
   *
   * @return whether the store now holds this copy
   */
  public boolean publish(StoredRun run) {
    return publish(run.header(), out -> RunWriter.write(run, out));
  }

  /**
   * Stores another store's file of a run byte for byte, by the rule of {@link #publish}.
   *
   * @throws UnsoundFileException if it holds no usable run
   */
  public boolean copyFrom(RunFiles source, String name) {
    return source.inspect(
        name,
        (footer, file) -> {
          SampleReader.read(footer, file, Outlines.READ, sample -> {});
          file.seek(0);
          return publish(footer.header(), file::transferTo);
        });
  }

  /** Installs the longer runs that killed writers had finished but not yet renamed. */
  public void finishReplacements() {
    new Replacements(folder, this).settleAll();
  }

  /** The runs that {@link #finishReplacements} would choose from. */
  public List<StoredRun> unfinishedReplacements() {
    return new Replacements(folder, this).offered();
  }

  public static String pathOf(String name) {
    return FOLDER + "/" + name;
  }

  private boolean publish(RunHeader header, Folder.Content content) {
    String path = pathOf(nameOf(header.run().id()));
    return folder.withDraft(
        path,
        content,
        draft ->
            folder.moveIfFree(draft, path) || new Replacements(folder, this).offer(draft, header));
  }

  private static StoredRun whole(RunFooter footer, OpenFile file, Outlines outlines)
      throws IOException {
    List<Sample> samples = new ArrayList<>();
    SampleReader.read(footer, file, outlines, samples::add);
    return new StoredRun(
        footer.header().run(), footer.header().provenance(), samples, footer.header().stopTime());
  }

  /** The run in a file, in {@code runs/} or outside it, if every page is sound. */
  Optional<StoredRun> findAt(String path, String runId) {
    try {
      return Optional.of(
          inspect(nameOf(runId), path, (footer, file) -> whole(footer, file, Outlines.READ)));
    } catch (UnsoundFileException e) {
      return Optional.empty();
    }
  }

  private <T> T inspect(String name, Reading<T> reading) {
    return inspect(name, pathOf(name), reading);
  }

  private <T> T inspect(String name, String path, Reading<T> reading) {
    try {
      return folder
          .readIfThere(path, file -> reading.of(RunFooter.read(folder, name, file), file))
          .orElseThrow(() -> new UnsoundFileException(name, "has gone"));
    } catch (StoreException e) {
      if (folder.entry(path).filter(Folder.Entry::isFolder).isPresent()) {
        throw new UnsoundFileException(name, "is a folder");
      }
      throw e;
    } catch (UnsoundFileException | BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // Parquet throws many kinds of exception for a damaged file.
      String detail = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
      throw new UnsoundFileException(name, "is damaged (" + detail + ")");
    }
  }
}
