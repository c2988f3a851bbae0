package org.topoflock.internal.store.files;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathIsNotEmptyDirectoryException;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import scala.Tuple2;

/** Any file system that Hadoop has a client for. */
record HadoopVolume(String root) implements Volume {
  /** Hadoop's own files, overlaid with Spark's {@code spark.hadoop.*} settings, read once. */
  private static final class Settings {
    static final Configuration HADOOP = new Configuration();

    static {
      SparkEnv running = SparkEnv.get();
      SparkConf spark = running == null ? new SparkConf() : running.conf();
      for (Tuple2<String, String> setting : spark.getAllWithPrefix("spark.hadoop.")) {
        HADOOP.set(setting._1(), setting._2());
      }
    }
  }

  /**
   * Opens a URI in its fully qualified form, since an executor's Hadoop settings might default to
   * another host.
   */
  static Volume at(String uri) throws IOException {
    Path root = new Path(uri);
    return new HadoopVolume(root.getFileSystem(Settings.HADOOP).makeQualified(root).toString());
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
    try {
      return Optional.of(entryOf(files().getFileStatus(resolve(path))));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  @Override
  public List<Folder.Entry> list(String folder) throws IOException {
    try {
      return Arrays.stream(files().listStatus(resolve(folder))).map(HadoopVolume::entryOf).toList();
    } catch (FileNotFoundException e) {
      return List.of();
    }
  }

  @Override
  public OpenFile open(String path) throws IOException {
    long length = files().getFileStatus(resolve(path)).getLen();
    FSDataInputStream in = files().open(resolve(path));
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
    // HDFS and S3A refuse a name that is taken; others overwrite it, hence the first test.
    if (!files().exists(target) && files().rename(resolve(from), target)) {
      return true;
    }
    if (files().exists(target)) {
      return false;
    }
    throw new IOException("the file system refused to rename " + locate(from));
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

  private FileSystem files() throws IOException {
    return new Path(root).getFileSystem(Settings.HADOOP);
  }

  private Path resolve(String path) {
    return path.isEmpty() ? new Path(root) : new Path(root, new Path(null, null, path));
  }

  private static Folder.Entry entryOf(FileStatus status) {
    return new Folder.Entry(
        status.getPath().getName(),
        status.isDirectory(),
        status.getLen(),
        Instant.ofEpochMilli(status.getModificationTime()));
  }
}
