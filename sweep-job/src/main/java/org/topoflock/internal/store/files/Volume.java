package org.topoflock.internal.store.files;

import java.io.IOException;
import java.io.Serializable;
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

  OpenFile open(String path) throws IOException;

  /** Creates a file and its folders, and returns once the contents would survive a power cut. */
  void create(String path, Folder.Content content) throws IOException;

  /** Renames a file, or returns false if the new name is taken. */
  boolean renameIfFree(String from, String to) throws IOException;

  /** Renames a file over whatever has the new name. */
  void renameOver(String from, String to) throws IOException;

  /** Removes a file or an empty folder, if it is there. */
  void delete(String path) throws IOException;
}
