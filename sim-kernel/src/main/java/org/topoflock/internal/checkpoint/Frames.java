package org.topoflock.internal.checkpoint;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * A checkpoint's first line, and then short frames: length, bytes, and the CRC-32C of all the
 * frames so far. Each is checked before its bytes are used, so damage never reaches a solver.
 */
public final class Frames {
  private static final byte[] MAGIC = "topoflock checkpoint\n".getBytes(StandardCharsets.US_ASCII);
  private static final int MOST_BYTES = 1 << 16;

  private Frames() {}

  public static final class Writer {
    private final CRC32C checksum = new CRC32C();
    private final ByteBuffer buffer = ByteBuffer.allocate(MOST_BYTES);
    private final OutputStream out;

    public Writer(OutputStream out) throws IOException {
      this.out = out;
      out.write(MAGIC);
    }

    /** Room for a frame of 1 byte to 64 KiB, to be filled before {@link #end}. */
    public ByteBuffer begin() {
      return buffer.clear();
    }

    public void end() throws IOException {
      int length = buffer.position();
      checksum.update(buffer.array(), 0, length);
      out.write(ByteBuffer.allocate(Integer.BYTES).putInt(length).array());
      out.write(buffer.array(), 0, length);
      out.write(ByteBuffer.allocate(Integer.BYTES).putInt((int) checksum.getValue()).array());
    }
  }

  public static final class Reader {
    private final CRC32C checksum = new CRC32C();
    private final ByteBuffer buffer = ByteBuffer.allocate(MOST_BYTES);
    private final DataInputStream data;

    public Reader(InputStream in) throws IOException {
      data = new DataInputStream(in);
      if (!Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
        throw new IOException("This is not a topoflock checkpoint");
      }
    }

    /** The next frame, which is valid until the one after it is read. */
    public ByteBuffer next() throws IOException {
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
}
