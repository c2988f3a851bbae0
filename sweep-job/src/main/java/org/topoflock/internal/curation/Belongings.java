package org.topoflock.internal.curation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.topoflock.internal.snapshot.Snapshots;
import org.topoflock.internal.store.Checkpoints;
import org.topoflock.internal.store.InitialParticles;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.internal.store.runs.ObservationFiles;

/** Lists the files that belong to a store's runs beside their own: snapshots and the like. */
final class Belongings {
  /**
   * One such file.
   *
   * @param check reads the file at this path in any store. It gives the columns of an observable,
   *     no columns for another kind of file, and nothing if the file is damaged.
   */
  record Item(String path, Function<Store, Optional<List<String>>> check) {
    private static Item checkedBy(String path, Predicate<Store> isSound) {
      return new Item(
          path, store -> isSound.test(store) ? Optional.of(List.of()) : Optional.empty());
    }
  }

  private final Store store;
  private final List<String> observables;

  Belongings(Store store) {
    this.store = store;
    observables = store.observations().names();
  }

  static List<String> folders(String runId) {
    return List.of(Snapshots.FOLDER + "/" + runId, Checkpoints.FOLDER + "/" + runId);
  }

  /** The particles that a run started from, which other runs may share. */
  static Item initialParticles(String digest) {
    return Item.checkedBy(
        InitialParticles.pathOf(digest), any -> any.initialParticles().find(digest).isPresent());
  }

  /** A run's snapshots, checkpoints and observables. */
  List<Item> of(String runId) {
    List<Item> items = new ArrayList<>();
    Snapshots snapshots = new Snapshots(store, runId);
    Map<String, Long> steps =
        snapshots.steps().stream().collect(Collectors.toMap(snapshots::pathOf, step -> step));
    for (String path : filesIn(Snapshots.FOLDER + "/" + runId)) {
      Long step = steps.get(path);
      items.add(
          Item.checkedBy(path, any -> step == null || new Snapshots(any, runId).isSound(step)));
    }
    // A checkpoint is checked only when it is resumed, but its observables can be checked now.
    for (String path : filesIn(Checkpoints.FOLDER + "/" + runId)) {
      items.add(
          path.endsWith(".parquet") ? observable(path, path) : Item.checkedBy(path, any -> true));
    }
    for (String name : observables) {
      String path = ObservationFiles.pathOf(name, runId);
      if (store.folder().entry(path).isPresent()) {
        items.add(observable(name, path));
      }
    }
    return items;
  }

  private static Item observable(String name, String path) {
    return new Item(path, any -> any.observations().readFile(name, path).map(Observation::columns));
  }

  private List<String> filesIn(String folder) {
    return store.folder().list(folder).stream()
        .filter(entry -> !entry.isFolder())
        .map(entry -> folder + "/" + entry.name())
        .toList();
  }
}
