package org.topoflock.internal.store;

import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.files.StoreException;
import org.topoflock.internal.store.runs.ParameterTable;
import org.topoflock.internal.store.runs.RunFiles;

/** The names that a store keeps for itself, and the checks that keep other output out of them. */
public final class Layout {
  static final String MARKER = "store.properties";

  static final Set<String> WRITTEN_BY_TASKS =
      Set.of("runs", "observables", "snapshots", "checkpoints", "running", "failures", "replacing");

  /** Tasks write to initial/ too, but only in a sweep of children. */
  private static final Set<String> WRITTEN_BY_THE_DRIVER =
      Set.of(
          MARKER,
          "index.gz",
          ParameterTable.PATH,
          "initial",
          "plans",
          "sweeps",
          "set-aside",
          "logs",
          "analysis",
          "studies",
          "selections");

  private Layout() {}

  /** Throws if a file or folder lies among those of a store. */
  public static void requireFree(Folder place) {
    storeAround(
            place, name -> WRITTEN_BY_TASKS.contains(name) || WRITTEN_BY_THE_DRIVER.contains(name))
        .ifPresent(
            store -> {
              throw new BadInputException(
                  place + " is among the files of the store " + store + ". Name another place.");
            });
  }

  /** Throws unless a file may be written: it is new, or lies outside every store. */
  public static void requireReplaceable(Folder file) {
    requireFree(file);
    if (file.entry("").isPresent()) {
      storeAround(file, name -> true)
          .ifPresent(
              store -> {
                throw new BadInputException(
                    file + " exists, and nothing is overwritten inside the store " + store);
              });
    }
  }

  /** The store that holds a place in one of the chosen entries of its own folder. */
  private static Optional<Folder> storeAround(Folder place, Predicate<String> chosen) {
    String path = place.realLocation();
    int root = path.contains("://") ? path.indexOf("://") + 3 : 0;
    for (int cut = path.indexOf('/', root); cut >= 0; cut = path.indexOf('/', cut + 1)) {
      if (chosen.test(path.substring(cut + 1).split("/", -1)[0])) {
        Folder around = Folder.at(path.substring(0, cut + 1));
        if (isStore(around)) {
          return Optional.of(around);
        }
      }
    }
    return Optional.empty();
  }

  /** Whether a place is something under a store's {@code set-aside/} that is no store itself. */
  public static boolean isLeftover(Folder place, Folder store) {
    return place.isWithin(store.sub(RunFiles.SET_ASIDE))
        && place.entry("").isPresent()
        && !place.realLocation().equals(store.sub(RunFiles.SET_ASIDE).realLocation())
        && !isStore(place);
  }

  static boolean isStore(Folder folder) {
    try {
      return folder.entry(MARKER).isPresent() || Store.holdsRuns(folder);
    } catch (StoreException closedToUs) {
      return false;
    }
  }
}
