package org.topoflock.internal.cli;

import java.util.List;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.store.Layout;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.files.StoreException;

/**
 * A folder whose tables an analysis replaces. A hidden file marks it as ours, and one that lacks
 * the mark and holds tables is refused.
 *
 * @param ofAStore false if {@code --out} named it. The marks differ, so that a copy of a study's
 *     tables is not taken for such a folder.
 */
record TableFolder(Folder folder, boolean ofAStore) {
  /** Throws if the analysis might overwrite a file of the user's. Writes nothing. */
  void check() {
    if (!ofAStore) {
      Layout.requireFree(folder);
    }
    if (folder.entry("").filter(Folder.Entry::isFolder).isEmpty()
        || folder.entry(mark()).isPresent()) {
      return;
    }
    List<String> files =
        folder.list("").stream()
            .filter(entry -> !entry.isFolder())
            .map(Folder.Entry::name)
            .filter(name -> name.matches("settings\\.conf|report\\.html|.*\\.(csv|parquet|tex)"))
            .toList();
    // The mark is looked for again, since another analysis may have begun meanwhile.
    if (!files.isEmpty() && !(ofAStore && isOfARelease(files)) && folder.entry(mark()).isEmpty()) {
      throw new BadInputException(
          folder.locate(files.get(0))
              + (ofAStore
                  ? " is not topoflock's, and the analysis might overwrite such files. Move it."
                  : " is not from analyze --out, which might overwrite such files. Name a new folder."));
    }
  }

  /** Checks the folder, marks it, and returns it. */
  Folder claim() {
    check();
    try {
      folder.requireWritable();
      folder.writeText(mark(), "topoflock replaces the tables in this folder.\n");
    } catch (StoreException e) {
      throw new BadInputException(
          e.getMessage() + ". Name another folder for the tables with analyze --out FOLDER.");
    }
    return folder;
  }

  private String mark() {
    return ofAStore ? ".topoflock" : ".topoflock-tables";
  }

  /** Releases up to 0.2.0 left no mark in a store, and wrote each table in three formats. */
  private static boolean isOfARelease(List<String> files) {
    return files.stream()
        .map(name -> name.replaceFirst("\\.[a-z]+$", ""))
        .anyMatch(
            table ->
                files.containsAll(List.of(table + ".csv", table + ".parquet", table + ".tex")));
  }
}
