package org.topoflock.internal.curation;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.topoflock.internal.snapshot.Snapshots;
import org.topoflock.internal.store.Checkpoints;
import org.topoflock.internal.store.InitialParticles;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.internal.store.runs.ObservationFiles;

/** Lists a run's auxiliary files in a store: its snapshots, checkpoints and observables. */
final class Belongings {
  private Belongings() {}

  static List<String> folders(String runId) {
    return List.of(Snapshots.FOLDER + "/" + runId, Checkpoints.FOLDER + "/" + runId);
  }

  static List<String> of(Store store, String runId) {
    return Stream.concat(
            folders(runId).stream()
                .flatMap(
                    folder ->
                        store.folder().list(folder).stream()
                            .filter(entry -> !entry.isFolder())
                            .map(entry -> folder + "/" + entry.name())),
            store.observations().names().stream()
                .map(name -> ObservationFiles.pathOf(name, runId))
                .filter(path -> store.folder().entry(path).isPresent()))
        .toList();
  }

  /**
   * The columns of a file's observable, if it has one; empty if the file is damaged. A checkpoint
   * is checked only when it is resumed.
   */
  static Optional<List<String>> contents(Store store, String path) {
    List<String> parts = List.of(path.split("/", -1));
    String stem = parts.get(parts.size() - 1).replaceFirst("\\..*", "");
    boolean parquet = path.endsWith(".parquet");
    if (parquet && !parts.get(0).equals(Snapshots.FOLDER)) {
      return store.observations().readFile(stem, path).map(Observation::columns);
    }
    boolean damaged =
        path.equals(InitialParticles.pathOf(stem))
            ? store.initialParticles().find(stem).isEmpty()
            : parquet
                && stem.matches("\\d{10}")
                && !new Snapshots(store, parts.get(1)).isSound(Long.parseLong(stem));
    return damaged ? Optional.empty() : Optional.of(List.of());
  }
}
