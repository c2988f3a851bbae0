package org.topoflock.internal.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Decodes a text file, whichever editor saved it. Every line of the result ends in a line feed.
 * Commons IO knows byte-order marks, but neither UTF-16 without one nor code pages.
 */
public final class TextFile {
  private static final int SNIFFED_BYTES = 1 << 20;

  /**
   * The fallback encoding. The Windows code pages agree on ASCII, quotation marks and dashes, so a
   * wrong guess only garbles a comment, or a name that is then reported as unknown.
   */
  private static final Charset CODE_PAGE = Charset.forName("windows-1252");

  /** UTF-32 comes first, since its little-endian mark starts like that of UTF-16. */
  private static final List<Charset> MARKED =
      List.of(Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

  private static final Map<String, String> NOT_TEXT =
      Map.of(
          "PK\3\4", "a spreadsheet, a document or a zip archive",
          "\320\317\021\340", "an Excel or Word file",
          "{\\rtf", "rich text",
          "\037\213", "compressed with gzip",
          "PAR1", "a Parquet file",
          "%PDF", "a PDF file");

  private TextFile() {}

  /** Whether a path names a pipe or an open descriptor, as /dev/stdin and {@code <(...)} do. */
  public static boolean isStream(Path file) {
    return file.toString().matches("/dev/(stdin|fd/\\d+)|/proc/[^/]+/fd/\\d+")
        || (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file));
  }

  /** All of a small file. */
  public static String read(Path file, long mostBytes) throws IOException {
    try (Reader reader = open(file, mostBytes)) {
      StringWriter text = new StringWriter();
      reader.transferTo(text);
      return text.toString();
    }
  }

  /** Opens a file as text. The message of an IOException is worded to follow the file's name. */
  public static Reader open(Path file, long mostBytes) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IOException("is a folder, not a file");
    }
    if (Files.isRegularFile(file) && Files.size(file) > mostBytes) {
      throw tooLarge(mostBytes);
    }
    InputStream bytes = new BufferedInputStream(bytesOf(file));
    try {
      bytes.mark(SNIFFED_BYTES + 1);
      byte[] start = bytes.readNBytes(SNIFFED_BYTES);
      bytes.reset();
      return new TidyReader(new InputStreamReader(bytes, charsetOf(start)), mostBytes);
    } catch (IOException e) {
      bytes.close();
      throw e;
    }
  }

  private static InputStream bytesOf(Path file) throws IOException {
    try {
      // Files.newInputStream queries the file position, which fails on a pipe.
      return isStream(file) && Files.isReadable(file)
          ? new FileInputStream(file.toFile())
          : Files.newInputStream(file);
    } catch (NoSuchFileException e) {
      throw new IOException("does not exist", e);
    } catch (AccessDeniedException e) {
      throw new IOException("cannot be read: permission denied", e);
    }
  }

  private static Charset charsetOf(byte[] start) throws IOException {
    String raw = new String(start, ISO_8859_1);
    for (Map.Entry<String, String> kind : NOT_TEXT.entrySet()) {
      if (raw.startsWith(kind.getKey())) {
        throw new IOException("is " + kind.getValue() + "; save it as plain text or CSV");
      }
    }
    for (Charset charset : MARKED) {
      if (raw.startsWith(new String("\uFEFF".getBytes(charset), ISO_8859_1))) {
        return charset;
      }
    }
    int[] zeros = new int[2];
    for (int i = 0; i < start.length; i++) {
      zeros[i % 2] += start[i] == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) > start.length / 4) {
      return zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
    }
    boolean whole = start.length < SNIFFED_BYTES;
    CharBuffer decoded = CharBuffer.allocate(start.length);
    boolean broken = UTF_8.newDecoder().decode(ByteBuffer.wrap(start), decoded, whole).isError();
    return broken && !raw.startsWith("\357\273\277") ? CODE_PAGE : UTF_8;
  }

  private static IOException tooLarge(long mostBytes) {
    return new IOException("is larger than the limit of " + (mostBytes >> 20) + " MiB");
  }

  /**
   * Normalises line ends, drops byte-order and end-of-file marks, and limits the total size and
   * line length.
   */
  private static final class TidyReader extends Reader {
    private static final int LONGEST_LINE = 1 << 20;
    private static final char DOS_END_OF_FILE = 0x1a;

    private final Reader source;
    private final long most;
    private long total;
    private long line = 1;
    private int column;
    private boolean afterReturn;

    TidyReader(Reader source, long most) {
      this.source = source;
      this.most = most;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      int kept = offset;
      while (kept == offset && length > 0) {
        int count = source.read(buffer, offset, length);
        if (count < 0) {
          return -1;
        }
        total += count;
        if (total > most) {
          throw tooLarge(most);
        }
        for (int i = offset; i < offset + count; i++) {
          char c = buffer[i];
          if (c != '\uFEFF' && c != DOS_END_OF_FILE && !(c == '\n' && afterReturn)) {
            buffer[kept++] = tidy(c);
          }
          afterReturn = c == '\r';
        }
      }
      return kept - offset;
    }

    private char tidy(char c) throws IOException {
      if (c == '\n' || c == '\r' || c == '\u0085' || c == '\u2028' || c == '\u2029') {
        line++;
        column = 0;
        return '\n';
      }
      if (c == 0) {
        throw new IOException(
            "is not plain text in one encoding: line " + line + " has a NUL byte");
      }
      if (++column > LONGEST_LINE) {
        throw new IOException("has over " + LONGEST_LINE + " characters in line " + line);
      }
      return c;
    }

    @Override
    public void close() throws IOException {
      source.close();
    }
  }
}
