package org.topoflock.internal.store.snapshots;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.parquet.io.InputFile;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.files.StoreException;
import org.topoflock.internal.store.parquet.ParquetIo;
import org.topoflock.internal.store.runs.RunFiles;

/**
 * The snapshots of one run in a store. Each is a file of its own, named after its step, so that a
 * run that is killed, resumed or extended loses none and doubles none.
 */
public final class Snapshots {
  public static final String FOLDER = "snapshots";

  private static final String ENDING = ".parquet";

  @FunctionalInterface
  private interface Reading<T> {
    T of(InputFile file) throws IOException;
  }

  private final Folder folder;
  private final String runId;

  public Snapshots(Folder folder, String runId) {
    this.folder = folder;
    this.runId = runId;
  }

  /** The runs that have a folder of snapshots. */
  public static List<String> runIds(Folder folder) {
    return folder.list(FOLDER).stream()
        .filter(Folder.Entry::isFolder)
        .map(Folder.Entry::name)
        .filter(RunFiles::isId)
        .toList();
  }

  /** The steps that have a snapshot, in order. */
  public List<Long> steps() {
    return folder.list(FOLDER + "/" + runId).stream()
        .map(Folder.Entry::name)
        .filter(name -> name.matches("\\d{10}\\" + ENDING))
        .map(name -> Long.valueOf(name.replace(ENDING, "")))
        .toList();
  }

  /** Throws an IOException that names the file if it is damaged. */
  public Frame.Header header(long step) throws IOException {
    return inspect(step, FrameFile::header);
  }

  /** The first particles of a snapshot. */
  public Frame read(long step, int most) throws IOException {
    return inspect(step, file -> FrameFile.read(file, most));
  }

  /** The header of a snapshot; empty if its file is missing or damaged. Reads the whole file. */
  public Optional<Frame.Header> sound(long step) {
    if (folder.entry(pathOf(step)).isEmpty()) {
      return Optional.empty();
    }
    try {
      return Optional.of(read(step, Integer.MAX_VALUE).header());
    } catch (IOException damagedAndSoToBeReplaced) {
      return Optional.empty();
    }
  }

  /** What computed a snapshot, going by its footer alone; empty if that is damaged. */
  public Optional<String> lineage(long step) {
    return footer(step).map(Frame.Header::lineage);
  }

  /** As {@link #sound}, going by the footer alone. */
  public Optional<Frame.Header> footer(long step) {
    try {
      return folder.entry(pathOf(step)).isEmpty() ? Optional.empty() : Optional.of(header(step));
    } catch (IOException damaged) {
      return Optional.empty();
    }
  }

  public void write(long step, Frame frame) {
    folder.write(pathOf(step), out -> FrameFile.write(frame, out));
  }

  /** Writes the sound snapshots again, as those of another id of the same run. */
  public void copyTo(Snapshots other) {
    for (long step : steps()) {
      try {
        other.write(step, read(step, Integer.MAX_VALUE).of(other.runId));
      } catch (IOException damaged) {
        // A replay takes it again.
      }
    }
  }

  public void delete(long step) {
    folder.delete(pathOf(step));
  }

  private <T> T inspect(long step, Reading<T> reading) throws IOException {
    try {
      return folder.read(pathOf(step), file -> reading.of(ParquetIo.input(file)));
    } catch (StoreException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // Parquet throws many kinds of exception for a damaged file.
      throw new IOException(
          folder.locate(pathOf(step)) + " is damaged; delete it, or replay the run to restore it",
          e);
    }
  }

  public String pathOf(long step) {
    return String.format(Locale.ROOT, "%s/%s/%010d%s", FOLDER, runId, step, ENDING);
  }
}
