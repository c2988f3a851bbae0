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
 * that run but the longest, and only after that compares the longest with the stored run. So a
 * writer that was overtaken while it paused finds its offer gone, and cannot rename it.
 */
final class Replacements {
  private static final String FOLDER = "replacing";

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
    // Put the end time in the name so that offers sort by length: a positive double's bits sort as
    // its value does.
    String length = HexFormat.of().toHexDigits(Double.doubleToLongBits(header.endTime()));
    String offer = String.join(".", header.run().id(), length, UUID.randomUUID().toString());
    folder.move(draft, pathOf(offer));
    return settle(header.run().id()).contains(offer);
  }

  /** Completes the replacements that killed writers left unfinished. */
  void settleAll() {
    offers("").stream().map(offer -> offer.split("\\.", -1)[0]).distinct().forEach(this::settle);
  }

  /**
   * Installs a run's longest offer if it improves on the stored file, and deletes the others.
   * Returns those installed.
   */
  private List<String> settle(String runId) {
    List<String> installed = new ArrayList<>();
    for (List<String> offers = offers(runId); !offers.isEmpty(); offers = offers(runId)) {
      String longest = offers.get(offers.size() - 1);
      offers.subList(0, offers.size() - 1).forEach(shorter -> folder.delete(pathOf(shorter)));
      try {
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
    double offered =
        Double.longBitsToDouble(HexFormat.fromHexDigitsToLong(offer.split("\\.", -1)[1]));
    if (held.isPresent() && held.get().endTime() >= offered) {
      folder.delete(pathOf(offer));
      return false;
    }
    if (held.isEmpty()) {
      String place = RunFiles.SET_ASIDE + "/" + RunFiles.nameOf(runId) + "." + UUID.randomUUID();
      if (taken.get().isFolder()) {
        folder.move(path, place);
        return false;
      }
      // Copy rather than move, because another writer may have put a sound file there since we
      // looked.
      folder.copyFrom(folder, path, place);
    }
    folder.move(pathOf(offer), path);
    return true;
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
