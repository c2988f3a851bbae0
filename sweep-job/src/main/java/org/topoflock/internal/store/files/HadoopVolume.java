package org.topoflock.internal.store.files;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.EtagSource;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathIsNotEmptyDirectoryException;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.client.HdfsDataInputStream;
import org.apache.hadoop.util.functional.FutureIO;

/** Any file system that Hadoop has a client for. */
sealed class HadoopVolume implements Volume permits S3Volume {
  private static final long serialVersionUID = 1;

  private final String root;

  HadoopVolume(String root) {
    this.root = root;
  }

  /**
   * Opens a URI in its fully qualified form, since an executor's Hadoop settings might default to
   * another host.
   */
  static Volume at(String uri) throws IOException {
    HadoopClients.readSparkSettings();
    Path root = new Path(uri);
    FileSystem files = HadoopClients.of(root);
    String qualified = files.makeQualified(root).toString();
    return HadoopClients.isS3(files) ? new S3Volume(qualified) : new HadoopVolume(qualified);
  }

  @Override
  public Volume sub(String path) {
    return new HadoopVolume(locate(path));
  }

  @Override
  public String locate(String path) {
    return resolve(path).toString();
  }

  @Override
  public Optional<Folder.Entry> entry(String path) throws IOException {
    return status(path).map(found -> entryOf(found.getPath().getName(), found));
  }

  @Override
  public List<Folder.Entry> list(String folder) throws IOException {
    try {
      return Arrays.stream(files().listStatus(resolve(folder)))
          .map(found -> entryOf(found.getPath().getName(), found))
          .toList();
    } catch (FileNotFoundException e) {
      return List.of();
    }
  }

  @Override
  public OpenFile open(String path) throws IOException {
    // The length must be that of the very file that is read, though it be replaced meanwhile.
    FileStatus status = files().getFileStatus(resolve(path));
    FSDataInputStream in =
        FutureIO.awaitFuture(files().openFile(status.getPath()).withFileStatus(status).build());
    long length =
        in instanceof HdfsDataInputStream hdfs ? hdfs.getVisibleLength() : status.getLen();
    OpenFile.Reader reader =
        (at, buffer, offset, most) -> {
          in.seek(at);
          return in.read(buffer, offset, most);
        };
    return new OpenFile(locate(path), length, reader, in);
  }

  @Override
  public void create(String path, Folder.Content content) throws IOException {
    try (FSDataOutputStream out = files().create(resolve(path), false)) {
      content.writeTo(out);
      if (out.hasCapability(StreamCapabilities.HSYNC)) {
        out.hsync();
      }
    }
  }

  @Override
  public boolean renameIfFree(String from, String to) throws IOException {
    Path target = resolve(to);
    files().mkdirs(target.getParent());
    try {
      // Onto a name that is taken, HDFS returns false, S3A throws, and others overwrite.
      if (!files().exists(target) && files().rename(resolve(from), target)) {
        return true;
      }
    } catch (FileAlreadyExistsException taken) {
      return false;
    }
    if (files().exists(target)) {
      return false;
    }
    throw new IOException("the file system refused to rename " + locate(from));
  }

  @Override
  public boolean renamesOverAtomically() throws IOException {
    return files() instanceof DistributedFileSystem;
  }

  @Override
  public void renameOver(String from, String to) throws IOException {
    if (files() instanceof DistributedFileSystem hdfs) {
      hdfs.mkdirs(resolve(to).getParent());
      hdfs.rename(resolve(from), resolve(to), Options.Rename.OVERWRITE);
    } else {
      while (!renameIfFree(from, to)) {
        // Check that the source still exists (this throws if not) before deleting the target.
        files().getFileStatus(resolve(from));
        files().delete(resolve(to), false);
      }
    }
  }

  @Override
  public void delete(String path) throws IOException {
    try {
      files().delete(resolve(path), false);
    } catch (PathIsNotEmptyDirectoryException e) {
      // Another writer has put something there, so the folder stays.
    }
  }

  final FileSystem files() throws IOException {
    return HadoopClients.of(new Path(root));
  }

  final Path resolve(String path) {
    return path.isEmpty() ? new Path(root) : new Path(root, new Path(null, null, path));
  }

  final Optional<FileStatus> status(String path) throws IOException {
    try {
      return Optional.of(files().getFileStatus(resolve(path)));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  static Folder.Entry entryOf(String name, FileStatus status) {
    long modified = status.getModificationTime();
    String etag = status instanceof EtagSource source ? source.getEtag() : null;
    return new Folder.Entry(
        name,
        status.isDirectory(),
        status.getLen(),
        Instant.ofEpochMilli(modified),
        status.getLen() + " " + modified + (etag == null ? "" : " " + etag));
  }
}
