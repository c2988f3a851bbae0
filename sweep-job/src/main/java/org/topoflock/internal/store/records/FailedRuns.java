package org.topoflock.internal.store.records;

import java.io.Serializable;
import java.time.Instant;
import java.util.List;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.runs.Columns;

/** The runs whose last attempt failed, one small file each in {@code failures/}. */
public final class FailedRuns {
  private static final String FOLDER = "failures";

  /** Why a run failed, where and when. */
  public record Failure(Run run, String reason, String host, Instant when)
      implements Serializable {}

  private final Folder folder;

  public FailedRuns(Folder folder) {
    this.folder = folder;
  }

  public void record(Failure failure) {
    Run run = failure.run();
    List<?> cells = List.of(run.seed(), run.id(), failure.host(), failure.when(), failure.reason());
    RecordFile.write(
        folder,
        pathOf(run),
        List.of(Columns.SEED, Columns.RUN_ID, "host", "when", "reason"),
        List.of(new RecordFile.Row(run.parameters(), cells)));
  }

  public void clear(Run run) {
    folder.delete(pathOf(run));
  }

  /**
   * All recorded failures, in order of run id. Callers should ignore those whose run is stored or
   * no longer planned.
   */
  public List<Failure> list() {
    return RecordFile.readAll(
        folder,
        FOLDER,
        row ->
            new Failure(
                new Run(RecordFile.pointOf(row), Long.parseLong(row.get(Columns.SEED))),
                row.get("reason"),
                row.get("host"),
                Instant.parse(row.get("when"))));
  }

  private static String pathOf(Run run) {
    return FOLDER + "/" + run.id() + ".csv";
  }
}
