package org.topoflock.internal.store.files;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;

/**
 * A seekable stream on a store's file. File system failures throw {@link StoreException}, so an
 * IOException always means bad contents.
 */
public final class OpenFile extends InputStream {
  /** Reads at a position, as {@link InputStream#read(byte[], int, int)} does. */
  @FunctionalInterface
  interface Reader {
    int read(long position, byte[] buffer, int offset, int length) throws IOException;
  }

  private final String location;
  private final long length;
  private final Reader reader;
  private final Closeable file;
  private long position;

  OpenFile(String location, long length, Reader reader, Closeable file) {
    this.location = location;
    this.length = length;
    this.reader = reader;
    this.file = file;
  }

  /** A file that is held in memory. */
  public static OpenFile of(byte[] bytes) {
    Reader reader =
        (at, buffer, offset, most) ->
            new ByteArrayInputStream(bytes, (int) at, most).read(buffer, offset, most);
    return new OpenFile("memory", bytes.length, reader, () -> {});
  }

  public long length() {
    return length;
  }

  public long position() {
    return position;
  }

  public void seek(long to) throws IOException {
    if (to < 0 || to > length) {
      throw new IOException("It refers to a place outside itself");
    }
    position = to;
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] buffer, int offset, int most) {
    if (most == 0 || position >= length) {
      return most == 0 ? 0 : -1;
    }
    try {
      int count = reader.read(position, buffer, offset, most);
      position += Math.max(count, 0);
      return count;
    } catch (IOException e) {
      throw new StoreException("read", location, e);
    }
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw new StoreException("read", location, e);
    }
  }
}
