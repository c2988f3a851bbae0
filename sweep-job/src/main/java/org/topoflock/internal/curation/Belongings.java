package org.topoflock.internal.curation;

import java.util.List;
import java.util.stream.Stream;
import org.topoflock.internal.snapshot.Snapshots;
import org.topoflock.internal.store.Checkpoints;
import org.topoflock.internal.store.Store;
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
}
