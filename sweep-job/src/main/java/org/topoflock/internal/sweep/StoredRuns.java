package org.topoflock.internal.sweep;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.extension.Observer;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.UnversionedRuns;
import org.topoflock.internal.store.files.StoreException;
import org.topoflock.internal.store.records.PlannedRun;
import org.topoflock.internal.store.runs.CheckedRun;
import org.topoflock.internal.store.runs.CheckedRun.ListedRun;
import org.topoflock.internal.store.runs.Inventory;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.internal.store.runs.RunHeader;
import org.topoflock.internal.store.runs.UnsoundFile;
import org.topoflock.internal.sweep.settings.SweepSettings;

/** What a sweep knows of the store's runs. It keeps the store's index up to date with them. */
final class StoredRuns {
  private static final int FILES_A_TASK = 200;

  /** Checking more files than this takes long enough to be announced. */
  private static final int MANY = 5000;

  private static final Duration LEAST_PAUSE = Duration.ofSeconds(30);

  /** Between two updates of the index, the pause is this many times as long as the last took. */
  private static final int PAUSE_FACTOR = 20;

  private final Store store;
  private final SweepSettings settings;
  private final Preflight executors;
  private final SweepListener listener;
  private final Set<UnsoundFile> reported = new HashSet<>();
  private Inventory inventory;

  /** Checks the files that no sweep has checked, and warns of those that are unsound. */
  StoredRuns(Store store, SweepSettings settings, Preflight executors, SweepListener listener) {
    this.store = store;
    this.settings = settings;
    this.executors = executors;
    this.listener = listener;
    inventory = takeStock();
    settings.observers().forEach(this::setAsideOtherVersions);
  }

  /** The runs that leave nothing to simulate or to measure. */
  List<Run> finishedAmong(List<Run> runs) {
    PlannedRun.Observed observed = PlannedRun.Observed.by(settings.observers(), inventory);
    List<Run> finished = new ArrayList<>();
    int unobserved = 0;
    int unversioned = 0;
    int superseded = 0;
    Map<String, Integer> unrepeatable = new TreeMap<>();
    for (Run run : runs) {
      Optional<RunHeader> held = inventory.find(run.id()).map(CheckedRun::header);
      Optional<RunHeader> stored =
          held.filter(header -> header.covers(run.parameters(), settings.stopsEarly()));
      Optional<String> obstacle = held.flatMap(header -> header.provenance().whyUnrepeatable());
      if (settings.plan(run).isMetBy(stored.orElse(null), observed)) {
        finished.add(run);
      } else if (stored.isPresent() && obstacle.isPresent()) {
        unrepeatable.merge(obstacle.get(), 1, Integer::sum);
      } else if (stored.isPresent()) {
        unobserved++;
      } else if (obstacle.isPresent()) {
        superseded++;
      } else if (UnversionedRuns.oldIdOf(run).flatMap(inventory::find).isPresent()) {
        unversioned++;
      }
    }
    unrepeatable.forEach(
        (why, count) ->
            listener.warn(
                "observables cannot be added to "
                    + Messages.count(count, "stored run")
                    + ". Each stays as it is, because "
                    + why
                    + "."));
    if (superseded > 0) {
      listener.warn(
          "the duration is longer than that of "
              + Messages.count(superseded, "stored run")
              + " begun by the fast engines of release 0.1.0. Each goes on from its checkpoint, as"
              + " mixed, or else starts again as another trajectory. A run that is replaced moves to"
              + " set-aside/ with all its files.");
    }
    if (unversioned > 0) {
      listener.note(
          "The store has "
              + Messages.count(unversioned, "run")
              + " under the old ids, which leave out the field's class. Each that had the same start"
              + " moves to its new id, and the others are simulated anew.");
    }
    if (unobserved > 0) {
      listener.note(
          "Repeating " + Messages.count(unobserved, "stored run") + " to add observables.");
    }
    return finished;
  }

  /** Does some work that stores runs, and indexes them as they come and at the end. */
  <T> T whileIndexing(Supplier<T> work) {
    Thread indexer = new Thread(this::indexNowAndThen, "topoflock-index");
    indexer.setDaemon(true);
    indexer.start();
    T result;
    try {
      result = work.get();
    } finally {
      indexer.interrupt();
    }
    inventory = takeStock();
    return result;
  }

  /** The files of one observable read as one table, so all that can be must be from one class. */
  private void setAsideOtherVersions(Observer observer) {
    String name = observer.name();
    Observation.Definition wanted = Observation.Definition.of(observer);
    int moved = 0;
    int kept = 0;
    for (String id : store.observations().runIds(name)) {
      Observation.Definition held =
          inventory.extent(name, id).map(Observation.Extent::definition).orElse(wanted);
      if (held.equals(wanted)) {
        continue;
      }
      if (inventory
          .find(id)
          .filter(run -> held.serves(wanted, run.header().provenance()))
          .isPresent()) {
        kept++;
      } else {
        store.trajectory(id).setAside(name, held);
        moved++;
      }
    }
    if (moved > 0) {
      listener.note(
          "The observable "
              + name
              + " of "
              + Messages.count(moved, "run")
              + " was not measured by this version of its class or formula, and is now in set-aside/.");
    }
    if (kept > 0) {
      listener.warn(
          "the observable "
              + name
              + " of "
              + Messages.count(kept, "run")
              + " stays as it is, though another version of it may have measured it: a run"
              + " begun by release 0.1.0 cannot be repeated. The series keep the versions apart.");
    }
  }

  private synchronized Inventory takeStock() {
    Inventory stock = store.runs().inventory();
    List<ListedRun> files = stock.unchecked();
    if (files.size() > MANY) {
      listener.note("Checking " + Messages.count(files.size(), "stored run") + ", once.");
    }
    List<List<ListedRun>> batches = new ArrayList<>();
    for (int from = 0; from < files.size(); from += FILES_A_TASK) {
      batches.add(List.copyOf(files.subList(from, Math.min(files.size(), from + FILES_A_TASK))));
    }
    Store shared = store;
    List<String> observables = stock.observables();
    executors.run(
        batches,
        batch -> Inventory.examine(shared.folder(), batch, observables),
        (batch, findings) -> {
          stock.add(findings);
          findings.unsound().stream()
              .filter(reported::add)
              .forEach(file -> listener.warn(file.warning()));
        });
    try {
      stock.save();
    } catch (StoreException e) {
      listener.warn(e.getMessage() + ". The next sweep will check the stored runs again.");
    }
    return stock;
  }

  /** Works on the driver, because a job for the executors would wait behind all the runs. */
  private void indexNowAndThen() {
    Duration took = Duration.ZERO;
    try {
      while (true) {
        Thread.sleep(Math.max(LEAST_PAUSE.toMillis(), PAUSE_FACTOR * took.toMillis()));
        long began = System.nanoTime();
        indexOnDriver();
        took = Duration.ofNanos(System.nanoTime() - began);
      }
    } catch (InterruptedException e) {
      // The work has ended.
    }
  }

  private synchronized void indexOnDriver() {
    try {
      Inventory stock = store.runs().inventory();
      stock.add(Inventory.examine(store.folder(), stock.unchecked(), stock.observables()));
      stock.save();
    } catch (RuntimeException e) {
      // If the fault lasts, the check at the end meets it too and tells the user.
      LoggerFactory.getLogger(StoredRuns.class).warn("The index was not updated", e);
    }
  }
}
