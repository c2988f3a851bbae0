package org.topoflock.internal.store.runs;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.files.StoreException;

/**
 * Replaces a stored run by a longer one without a lock, which a killed writer would leave behind.
 *
 * <p>A writer first offers its finished file in {@code replacing/}. It then deletes every offer of
 * that run that is shorter than the longest, and only after that compares the longest with the
 * stored run. So a writer that was overtaken while it paused finds its offer gone, and cannot
 * rename it.
 *
 * <p>Where a rename cannot replace a file, the stored one is not deleted to make room, since by
 * then it might be another writer's longer copy. It moves to {@code replacing/} and becomes an
 * offer too.
 */
final class Replacements {
  private static final String FOLDER = "replacing";

  /**
   * Stands for the length in the name of a file that has left {@code runs/} and is not yet read.
   */
  private static final String UNREAD = "f".repeat(16);

  private final Folder folder;
  private final RunFiles runs;

  Replacements(Folder folder, RunFiles runs) {
    this.folder = folder;
    this.runs = runs;
  }

  /**
   * Offers a draft as the replacement of a stored run, and returns whether this call installed it.
   */
  boolean offer(String draft, RunHeader header) {
    String offer = offerOf(header);
    folder.move(draft, pathOf(offer));
    return settle(header.run().id()).contains(offer);
  }

  /** Completes the replacements that killed writers left unfinished. */
  void settleAll() {
    offers("").stream().map(Replacements::runIdOf).distinct().forEach(this::settle);
  }

  List<StoredRun> offered() {
    return offers("").stream()
        .flatMap(offer -> runs.findAt(pathOf(offer), runIdOf(offer)).stream())
        .toList();
  }

  /**
   * Installs a run's longest offer if it improves on the stored file, and deletes the others.
   * Returns those installed.
   */
  private List<String> settle(String runId) {
    List<String> installed = new ArrayList<>();
    for (List<String> offers = offers(runId); !offers.isEmpty(); offers = offers(runId)) {
      String longest = offers.get(offers.size() - 1);
      try {
        if (lengthOf(longest).equals(UNREAD)) {
          reoffer(longest, runId);
          continue;
        }
        // Equal ones stay for now, or two writers could each delete the copy that the other keeps.
        offers.stream()
            .filter(offer -> !lengthOf(offer).equals(lengthOf(longest)))
            .forEach(shorter -> folder.delete(pathOf(shorter)));
        if (install(longest, runId)) {
          installed.add(longest);
        }
      } catch (StoreException e) {
        // If the offer is gone, another writer installed it or had a longer one, which is no error.
        if (folder.entry(pathOf(longest)).isPresent()) {
          throw e;
        }
      }
    }
    return installed;
  }

  private boolean install(String offer, String runId) {
    String path = RunFiles.pathOf(RunFiles.nameOf(runId));
    Optional<Folder.Entry> taken = folder.entry(path);
    if (taken.isEmpty()) {
      return folder.moveIfFree(pathOf(offer), path);
    }
    Optional<RunHeader> held = runs.header(runId, RunFiles.Depth.CONTENTS);
    double offered = Double.longBitsToDouble(HexFormat.fromHexDigitsToLong(lengthOf(offer)));
    if (held.isPresent() && held.get().rank() >= offered) {
      folder.delete(pathOf(offer));
      return false;
    }
    if (taken.get().isFolder()) {
      folder.move(path, aside(runId));
      return false;
    }
    if (!folder.movesAtomically()) {
      displace(path, runId);
      return false;
    }
    if (held.isEmpty()) {
      // Copy rather than move, because another writer may have put a sound file there since we
      // looked.
      folder.copyFrom(folder, path, aside(runId));
    }
    folder.move(pathOf(offer), path);
    return true;
  }

  private void displace(String path, String runId) {
    try {
      folder.move(path, pathOf(offerOf(runId, UNREAD)));
    } catch (StoreException e) {
      // If the file is gone, another writer has displaced it.
      if (folder.entry(path).isPresent()) {
        throw e;
      }
    }
  }

  /** Names a displaced file by its length, or sets it aside if it is unsound. */
  private void reoffer(String displaced, String runId) {
    folder.move(
        pathOf(displaced),
        runs.findAt(pathOf(displaced), runId)
            .map(run -> pathOf(offerOf(run.header())))
            .orElseGet(() -> aside(runId)));
  }

  /** Offers sort by length, because a positive double's bits sort as its value does. */
  private static String offerOf(RunHeader header) {
    long bits = Double.doubleToLongBits(header.rank());
    return offerOf(header.run().id(), HexFormat.of().toHexDigits(bits));
  }

  private static String offerOf(String runId, String length) {
    return String.join(".", runId, length, UUID.randomUUID().toString());
  }

  private static String runIdOf(String offer) {
    return offer.split("\\.", -1)[0];
  }

  private static String lengthOf(String offer) {
    return offer.split("\\.", -1)[1];
  }

  private static String aside(String runId) {
    return RunFiles.SET_ASIDE + "/" + RunFiles.nameOf(runId) + "." + UUID.randomUUID();
  }

  /** The pending offers of a run, from the shortest to the longest. */
  private List<String> offers(String runId) {
    return folder.list(FOLDER).stream()
        .map(Folder.Entry::name)
        .filter(
            name ->
                name.startsWith(runId) && name.matches("(\\p{XDigit}{16}\\.){2}[-\\p{XDigit}]+"))
        .toList();
  }

  private static String pathOf(String offer) {
    return FOLDER + "/" + offer;
  }
}
