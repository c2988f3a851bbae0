package org.topoflock.internal.snapshot;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.design.ParticleFile;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.RunHeader;
import org.topoflock.internal.store.snapshots.Frame;
import org.topoflock.internal.store.snapshots.Snapshots;

/**
 * Writes selected snapshots of a run, all cut to the same particles so that a viewer can follow
 * each one.
 */
public final class Export {
  public enum Format {
    XYZ,
    CSV;

    /** The format that a file's ending names. Standard output and names without one take XYZ. */
    public static Format of(@Nullable Path file) {
      String name = file == null ? "" : String.valueOf(file.getFileName());
      return switch (FilenameUtils.getExtension(name).toLowerCase(Locale.ROOT)) {
        case "", "xyz", "extxyz" -> XYZ;
        case "csv" -> CSV;
        default ->
            throw new BadInputException(
                "export writes the formats xyz and csv, and "
                    + file
                    + " names neither; end it in .xyz or .csv, or give --format");
      };
    }
  }

  private record Shot(long step, Frame.Header header) {}

  private final Snapshots snapshots;
  private final Format format;
  private final List<String> warnings = new ArrayList<>();
  private final List<Shot> chosen;
  private final int count;

  /**
   * Chooses the snapshots between two times.
   *
   * @param particles how many to write, which leaves out smaller snapshots; by default as many as
   *     the smallest holds
   */
  public Export(
      Store store, String runId, Format format, double from, double to, OptionalInt particles)
      throws IOException {
    this.snapshots = store.snapshots(runId);
    this.format = format;
    Optional<RunHeader> run = store.runs().header(runId, RunFiles.Depth.FOOTERS);
    if (run.filter(header -> !header.run().parameters().hasParticles()).isPresent()) {
      throw new BadInputException(
          "Run " + runId + " has no particles to export; 'topoflock view' shows its fields");
    }
    List<Shot> all = new ArrayList<>();
    for (long step : snapshots.steps()) {
      all.add(new Shot(step, snapshots.header(step)));
    }
    // An unfinished run, or one from release 0.2.0, may have some of another trajectory.
    String lineage =
        run.map(header -> header.provenance().lineage())
            .orElseGet(() -> all.isEmpty() ? "" : all.get(0).header.lineage());
    all.removeIf(shot -> !shot.header.lineage().equals(lineage));
    String replay = "topoflock replay '" + store.location() + "' " + runId;
    if (all.isEmpty()) {
      throw new BadInputException("Run " + runId + " has no snapshots. Take them with: " + replay);
    }
    List<Shot> timely = within(all, from, to);
    int largest = timely.stream().mapToInt(shot -> shot.header.count()).max().orElseThrow();
    int whole = run.map(header -> header.run().parameters().particles()).orElse(largest);
    int least = Math.min(particles.orElse(1), whole);
    if (least > largest) {
      throw new BadInputException(
          "These snapshots hold "
              + largest
              + " particles. Take larger ones with: "
              + replay
              + " --particles "
              + least);
    }
    List<Shot> fitting = timely.stream().filter(shot -> shot.header.count() >= least).toList();
    chosen = format == Format.CSV ? List.of(fitting.get(fitting.size() - 1)) : fitting;
    count =
        particles.isPresent()
            ? least
            : chosen.stream().mapToInt(shot -> shot.header.count()).min().orElseThrow();
    if (fitting.size() < timely.size()) {
      warnings.add(
          "leaving out "
              + Messages.count(timely.size() - fitting.size(), "snapshot")
              + " of fewer particles");
    }
    if (format == Format.CSV && count < whole && particles.isEmpty()) {
      warnings.add(
          "this is a sample of "
              + count
              + " of the "
              + whole
              + " particles, so a run that starts from it has a lower density");
    }
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** What {@link #writeTo} writes, in a few words. */
  public String summary() {
    double first = chosen.get(0).header.time();
    double last = chosen.get(chosen.size() - 1).header.time();
    return chosen.size() == 1
        ? count + " particles at t = " + first
        : chosen.size() + " snapshots of " + count + " particles from t = " + first + " to " + last;
  }

  public void writeTo(Appendable out) throws IOException {
    for (Shot shot : chosen) {
      Frame frame = snapshots.read(shot.step, count).sorted();
      if (format == Format.CSV) {
        ParticleFile.write(frame.particles(), frame.header().box(), out);
      } else {
        ExtendedXyz.write(frame, out);
      }
    }
  }

  private static List<Shot> within(List<Shot> all, double from, double to) {
    Shot last = all.get(all.size() - 1);
    // A snapshot is taken at the step nearest to the time asked for.
    double slack = last.step == 0 ? 0 : last.header.time() / last.step / 2;
    List<Shot> found =
        all.stream()
            .filter(shot -> shot.header.time() >= from - slack && shot.header.time() <= to + slack)
            .toList();
    if (found.isEmpty()) {
      Shot nearest =
          all.stream()
              .min(Comparator.comparingDouble(shot -> Math.abs(shot.header.time() - from)))
              .orElseThrow();
      throw new BadInputException(
          "No snapshot was taken at that time; the nearest is at t = " + nearest.header.time());
    }
    return found;
  }
}
