package org.topoflock.internal.store.files;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.EtagSource;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSDataOutputStreamBuilder;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.RemoteIterator;

/**
 * S3, through Hadoop's S3A. Its {@code rename} is a copy that refuses a name that is taken, so
 * replacing by it would mean deleting first. An upload replaces an object whole or not at all, so
 * this class uploads instead.
 */
final class S3Volume extends HadoopVolume {
  private static final long serialVersionUID = 1;

  // Spelled out, because the Hadoop of Spark 4.0 has no conditional uploads, nor their constants.
  private static final String IF_ABSENT = "fs.option.create.conditional.overwrite";
  private static final String IF_ETAG = IF_ABSENT + ".etag";

  S3Volume(String root) {
    super(root);
  }

  @Override
  public Volume sub(String path) {
    return new S3Volume(locate(path));
  }

  /** One listing of all the keys, since a request for each folder would be one for each run. */
  @Override
  public List<Folder.Entry> filesWithin(String folder, int depth) throws IOException {
    List<Folder.Entry> found = new ArrayList<>();
    int prefix = locate("").replaceFirst("/$", "").length() + 1;
    try {
      RemoteIterator<LocatedFileStatus> all = files().listFiles(resolve(folder), true);
      while (all.hasNext()) {
        FileStatus file = all.next();
        found.add(entryOf(file.getPath().toString().substring(prefix), file));
      }
    } catch (FileNotFoundException e) {
      return List.of();
    }
    return found;
  }

  @Override
  public boolean createsAtomically() {
    return true;
  }

  @Override
  public void create(String path, Folder.Content content) throws IOException {
    upload(files().createFile(resolve(path)).overwrite(true), content);
  }

  @Override
  public boolean renameIfFree(String from, String to) throws IOException {
    if (files().getFileStatus(resolve(from)).isDirectory()) {
      return super.renameIfFree(from, to);
    }
    return status(to).isEmpty() && moveIfUnchanged(from, to, Optional.empty());
  }

  @Override
  public boolean renamesOverAtomically() {
    return true;
  }

  @Override
  public void renameOver(String from, String to) throws IOException {
    if (files().getFileStatus(resolve(from)).isDirectory()) {
      super.renameOver(from, to);
      return;
    }
    boolean moved = false;
    while (!moved) {
      moved = moveIfUnchanged(from, to, etagOf(to));
    }
  }

  /**
   * Uploads a file under its new name, unless that has changed since its ETag was read. The source
   * is opened after that reading, so once another writer has deleted it, it can no longer replace
   * what that writer goes on to store.
   */
  private boolean moveIfUnchanged(String from, String to, Optional<String> etag)
      throws IOException {
    FSDataOutputStreamBuilder<?, ?> target = files().createFile(resolve(to)).overwrite(true);
    if (files().hasPathCapability(resolve(to), IF_ETAG)) {
      etag.ifPresentOrElse(tag -> target.must(IF_ETAG, tag), () -> target.must(IF_ABSENT, true));
    }
    try (InputStream source = files().open(resolve(from))) {
      upload(target, source::transferTo);
    } catch (IOException e) {
      if (etagOf(to).equals(etag)) {
        throw e;
      }
      return false;
    }
    delete(from);
    return true;
  }

  private Optional<String> etagOf(String path) throws IOException {
    return status(path).map(found -> found instanceof EtagSource tagged ? tagged.getEtag() : null);
  }

  private static void upload(FSDataOutputStreamBuilder<?, ?> target, Folder.Content content)
      throws IOException {
    FSDataOutputStream out = target.build();
    boolean whole = false;
    try {
      content.writeTo(out);
      whole = true;
    } finally {
      if (whole) {
        out.close();
      } else {
        // Closing would publish the part that was written.
        out.abort();
      }
    }
  }
}
