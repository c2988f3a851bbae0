package org.topoflock.internal.store.runs;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * The local disk as {@code plain://}, a Hadoop file system whose rename throws if the new name is
 * taken. Tests can act before each change, and see which files are opened.
 */
public final class PlainFileSystem extends RawLocalFileSystem {
  public static final List<String> OPENED = new CopyOnWriteArrayList<>();

  public static volatile Runnable beforeChange = () -> {};

  @Override
  public String getScheme() {
    return "plain";
  }

  @Override
  public URI getUri() {
    return URI.create("plain:///");
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    beforeChange.run();
    if (exists(to)) {
      throw new FileAlreadyExistsException(to.toString());
    }
    return pathToFile(from).renameTo(pathToFile(to));
  }

  @Override
  public boolean delete(Path path, boolean recursive) {
    beforeChange.run();
    return pathToFile(path).delete();
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    OPENED.add(path.toUri().getPath());
    return super.open(path, bufferSize);
  }

  @Override
  public FileStatus getFileStatus(Path path) throws FileNotFoundException {
    File file = pathToFile(path);
    if (!file.exists()) {
      throw new FileNotFoundException(path.toString());
    }
    return new FileStatus(file.length(), file.isDirectory(), 1, 1, file.lastModified(), path);
  }

  @Override
  public FileStatus[] listStatus(Path folder) throws FileNotFoundException {
    getFileStatus(folder);
    List<FileStatus> found = new ArrayList<>();
    for (String name : pathToFile(folder).list()) {
      found.add(getFileStatus(new Path(folder, name)));
    }
    return found.toArray(FileStatus[]::new);
  }

  /** Hadoop would start a {@code chmod} for each file. */
  @Override
  public void setPermission(Path path, FsPermission permission) {}
}
