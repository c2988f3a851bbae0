package org.topoflock.internal.store.files;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What a store needs from a file system. Paths are relative to the store, with slashes. */
interface Volume extends Serializable {
  /** The full path or URI, for messages. */
  String locate(String path);

  Volume sub(String path);

  Optional<Folder.Entry> entry(String path) throws IOException;

  /** Empty for a folder that does not exist. */
  List<Folder.Entry> list(String folder) throws IOException;

  /** The files in a folder and at least {@code depth} levels below it, named by their paths. */
  default List<Folder.Entry> filesWithin(String folder, int depth) throws IOException {
    List<Folder.Entry> found = new ArrayList<>();
    for (Folder.Entry entry : list(folder)) {
      String path = folder.isEmpty() ? entry.name() : folder + "/" + entry.name();
      if (!entry.isFolder()) {
        found.add(new Folder.Entry(path, false, entry.bytes(), entry.modified(), entry.version()));
      } else if (depth > 0) {
        try {
          found.addAll(filesWithin(path, depth - 1));
        } catch (IOException e) {
          // A folder that is closed to us, such as lost+found, holds no file of ours.
        }
      }
    }
    return found;
  }

  OpenFile open(String path) throws IOException;

  /** Whether {@link #create} may replace a file, and shows it only once it is whole. */
  default boolean createsAtomically() {
    return false;
  }

  /** Creates a file and its folders, and returns once the contents would survive a power cut. */
  void create(String path, Folder.Content content) throws IOException;

  /** Renames a file, or returns false if the new name is taken. */
  boolean renameIfFree(String from, String to) throws IOException;

  /** False if {@link #renameOver} deletes the old file before it renames the new. */
  boolean renamesOverAtomically() throws IOException;

  /** Renames a file over whatever has the new name. */
  void renameOver(String from, String to) throws IOException;

  /** Removes a file or an empty folder, if it is there. */
  void delete(String path) throws IOException;
}
