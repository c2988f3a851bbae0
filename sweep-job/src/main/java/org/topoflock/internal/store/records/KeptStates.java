package org.topoflock.internal.store.records;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.topoflock.internal.design.Moment;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.input.Decimals;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.runs.Columns;

/**
 * The moments that children go on from, as {@code initial/PARENT-TIME.csv}. Each names the parent's
 * particles and holds its parameters, so that it serves in the parent's place.
 */
public final class KeptStates {
  public static final String FOLDER = "initial";

  private static final Pattern NAME = Pattern.compile("[0-9a-f]{16}-[\\d.]+\\.csv");
  private static final List<String> COLUMNS = List.of(Columns.SEED, "time", "digest", "lineage");

  /**
   * A parent's state.
   *
   * @param digest that of its particles
   * @param lineage tells which of the trajectories of the parent's id it lies on
   */
  public record Kept(Run parent, double time, String digest, String lineage) {
    public Moment moment() {
      return new Moment(parent.id(), time);
    }

    /** Whether the two are states of one id that cannot lie on one trajectory. */
    public boolean contradicts(Kept other) {
      boolean apart =
          time == other.time ? !digest.equals(other.digest) : !lineage.equals(other.lineage);
      return apart && parent.seed() == other.parent.seed() && parent.id().equals(other.parent.id());
    }
  }

  private final Folder folder;

  public KeptStates(Folder folder) {
    this.folder = folder;
  }

  public void add(Kept state) {
    List<?> cells =
        List.of(state.parent.seed(), Decimals.exact(state.time), state.digest, state.lineage);
    RecordFile.write(
        folder,
        pathOf(state.moment()),
        COLUMNS,
        List.of(new RecordFile.Row(state.parent.parameters(), cells)));
  }

  public Optional<Kept> find(Moment moment) {
    return read(pathOf(moment)).stream().filter(kept -> kept.moment().equals(moment)).findAny();
  }

  public List<Kept> all() {
    return folder.list(FOLDER).stream()
        .filter(entry -> NAME.matcher(entry.name()).matches())
        .flatMap(entry -> read(FOLDER + "/" + entry.name()).stream())
        .toList();
  }

  private List<Kept> read(String path) {
    return RecordFile.read(
        folder,
        path,
        row ->
            new Kept(
                new Run(RecordFile.pointOf(row), Long.parseLong(row.get(Columns.SEED))),
                Double.parseDouble(row.get("time")),
                row.get("digest"),
                row.get("lineage")));
  }

  /** A step's time has 13 digits, and every Java prints those alike. */
  private static String pathOf(Moment moment) {
    return FOLDER + "/" + moment.runId() + "-" + Decimals.rounded(moment.time(), 13) + ".csv";
  }
}
