package org.topoflock.internal.store.files;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * A mounted file system, accessed directly to avoid Hadoop's start-up time, subprocesses and {@code
 * .crc} files.
 */
record LocalVolume(String root) implements Volume {
  /** A program can set a file's modification time back, but not its ctime. */
  private static final String ATTRIBUTES =
      FileSystems.getDefault().supportedFileAttributeViews().contains("unix")
          ? "unix:isDirectory,size,lastModifiedTime,ctime"
          : "isDirectory,size,lastModifiedTime";

  @Override
  public Volume sub(String path) {
    return new LocalVolume(locate(path));
  }

  @Override
  public String locate(String path) {
    return resolve(path).toString();
  }

  @Override
  public Optional<Folder.Entry> entry(String path) throws IOException {
    return entryOf(resolve(path));
  }

  @Override
  public List<Folder.Entry> list(String folder) throws IOException {
    List<Folder.Entry> entries = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(resolve(folder))) {
      for (Path file : files) {
        entryOf(file).ifPresent(entries::add);
      }
    } catch (NoSuchFileException e) {
      return List.of();
    }
    return entries;
  }

  @Override
  public OpenFile open(String path) throws IOException {
    FileChannel file = FileChannel.open(resolve(path));
    return new OpenFile(
        locate(path),
        file.size(),
        (at, buffer, offset, length) -> file.read(ByteBuffer.wrap(buffer, offset, length), at),
        file);
  }

  @Override
  public void create(String path, Folder.Content content) throws IOException {
    Path file = withFolder(path);
    try (FileOutputStream raw = new FileOutputStream(file.toFile())) {
      OutputStream out = new BufferedOutputStream(raw, 1 << 16);
      content.writeTo(out);
      out.flush();
      raw.getFD().sync();
    }
  }

  @Override
  public boolean renameIfFree(String from, String to) throws IOException {
    Path target = withFolder(to);
    try {
      try {
        // Creating a hard link fails atomically if the name is taken, even on NFS.
        Files.createLink(target, resolve(from));
      } catch (UnsupportedOperationException | FileSystemException noLink) {
        Files.move(resolve(from), target);
      }
    } catch (FileAlreadyExistsException e) {
      return false;
    }
    delete(from);
    return true;
  }

  @Override
  public boolean renamesOverAtomically() {
    return true;
  }

  @Override
  public void renameOver(String from, String to) throws IOException {
    Files.move(resolve(from), withFolder(to), StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void delete(String path) throws IOException {
    try {
      Files.deleteIfExists(resolve(path));
    } catch (DirectoryNotEmptyException e) {
      // Another writer has put something there, so the folder stays.
    }
  }

  private Path resolve(String path) {
    return Path.of(root, path);
  }

  private Path withFolder(String path) throws IOException {
    Path file = resolve(path);
    Path folder = Objects.requireNonNull(file.getParent());
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    return file;
  }

  private static Optional<Folder.Entry> entryOf(Path file) throws IOException {
    try {
      Map<String, Object> found = Files.readAttributes(file, ATTRIBUTES);
      long bytes = (Long) Objects.requireNonNull(found.get("size"));
      FileTime modified = (FileTime) Objects.requireNonNull(found.get("lastModifiedTime"));
      FileTime changed = (FileTime) found.getOrDefault("ctime", modified);
      return Optional.of(
          new Folder.Entry(
              String.valueOf(file.getFileName()),
              Boolean.TRUE.equals(found.get("isDirectory")),
              bytes,
              modified.toInstant(),
              bytes + " " + modified.to(MICROSECONDS) + " " + changed.to(MICROSECONDS)));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
  }
}
