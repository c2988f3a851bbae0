package org.topoflock.internal.curation;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.runs.RunFiles;

/**
 * Moves runs into a store of their own under {@code set-aside/}, from which a merge brings them
 * back.
 */
public final class Removal {
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'").withZone(ZoneOffset.UTC);

  private Removal() {}

  /** Returns the store that now holds the runs. */
  public static Store remove(Store store, List<String> runIds) {
    String place =
        RunFiles.SET_ASIDE
            + "/removed-"
            + STAMP.format(Instant.now())
            + "-"
            + UUID.randomUUID().toString().substring(0, 4);
    Store aside = Store.create(store.folder().locate(place));
    Folder folder = store.folder();
    Belongings belongings = new Belongings(store);
    for (String id : runIds) {
      // Move the run's own file last, so that an interrupted removal can be repeated.
      List<String> paths = new ArrayList<>();
      belongings.of(id).forEach(item -> paths.add(item.path()));
      paths.add(RunFiles.pathOf(RunFiles.nameOf(id)));
      paths.forEach(path -> folder.move(path, place + "/" + path));
      Belongings.folders(id).forEach(folder::delete);
    }
    return aside;
  }
}
