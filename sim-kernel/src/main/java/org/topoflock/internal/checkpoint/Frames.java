package org.topoflock.internal.checkpoint;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * A stream of short frames: length, bytes, and the CRC-32C of all the frames so far. Each is
 * checked before its bytes are used, so damage never reaches an engine.
 */
final class Frames {
  private static final int MOST_BYTES = 1 << 16;

  private final CRC32C checksum = new CRC32C();
  private final ByteBuffer buffer = ByteBuffer.allocate(MOST_BYTES);

  /** The buffer to fill before {@link #write}. */
  ByteBuffer begin() {
    return buffer.clear();
  }

  void write(OutputStream out) throws IOException {
    int length = buffer.position();
    checksum.update(buffer.array(), 0, length);
    out.write(ByteBuffer.allocate(Integer.BYTES).putInt(length).array());
    out.write(buffer.array(), 0, length);
    out.write(ByteBuffer.allocate(Integer.BYTES).putInt((int) checksum.getValue()).array());
  }

  ByteBuffer read(InputStream in) throws IOException {
    DataInputStream data = new DataInputStream(in);
    try {
      int length = data.readInt();
      if (length <= 0 || length > MOST_BYTES) {
        throw new IOException("The checkpoint is damaged: a frame has an impossible length");
      }
      data.readFully(buffer.array(), 0, length);
      checksum.update(buffer.array(), 0, length);
      if (data.readInt() != (int) checksum.getValue()) {
        throw new IOException("The checkpoint is damaged: its checksum does not match");
      }
      return buffer.clear().limit(length);
    } catch (EOFException e) {
      throw new IOException("The checkpoint is cut short", e);
    }
  }
}
