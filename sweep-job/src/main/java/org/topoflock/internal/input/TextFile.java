package org.topoflock.internal.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.ibm.icu.text.CharsetDetector;
import com.ibm.icu.text.CharsetMatch;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.apache.commons.io.input.BOMInputStream;

/** Opens a text file, whichever editor saved it. An IOException is worded to follow its name. */
public final class TextFile {
  private static final int SNIFFED_BYTES = 1 << 20;

  /** What ICU gives UTF-16 for any bytes at all. */
  private static final int NO_EVIDENCE = 10;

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

  /** All of a small file, with line feeds for line ends. */
  public static String read(Path file, long mostBytes) throws IOException {
    try (Reader reader = open(file, mostBytes)) {
      StringWriter text = new StringWriter();
      reader.transferTo(text);
      return text.toString().replaceAll("\r\n?", "\n");
    }
  }

  public static Reader open(Path file, long mostBytes) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IOException("is a folder, not a file");
    }
    if (Files.isRegularFile(file) && Files.size(file) > mostBytes) {
      throw tooLarge(mostBytes);
    }
    InputStream bytes =
        new BufferedInputStream(BOMInputStream.builder().setInputStream(bytesOf(file)).get());
    try {
      bytes.mark(SNIFFED_BYTES + 1);
      byte[] start = bytes.readNBytes(SNIFFED_BYTES);
      bytes.reset();
      refuseOtherFormats(new String(start, ISO_8859_1));
      return new PlainText(new InputStreamReader(bytes, charsetOf(start)), mostBytes);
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

  private static void refuseOtherFormats(String start) throws IOException {
    for (Map.Entry<String, String> kind : NOT_TEXT.entrySet()) {
      if (start.startsWith(kind.getKey())) {
        throw new IOException("is " + kind.getValue() + "; save it as plain text or CSV");
      }
    }
  }

  /**
   * ICU ranks code pages by language, which numbers lack, and puts Latin-1 above UTF-8 for one κ
   * among English comments. So only its matches of Unicode count.
   */
  private static String charsetOf(byte[] start) {
    return Arrays.stream(new CharsetDetector().setText(start).detectAll())
        .filter(match -> match.getName().startsWith("UTF") && match.getConfidence() > NO_EVIDENCE)
        .map(CharsetMatch::getName)
        .findFirst()
        .orElse("windows-1252");
  }

  private static IOException tooLarge(long mostBytes) {
    return new IOException("is larger than the limit of " + (mostBytes >> 20) + " MiB");
  }

  /** Refuses NUL bytes and endless input, and replaces the marks that the parsers do not know. */
  private static final class PlainText extends Reader {
    private static final int LONGEST_LINE = 1 << 20;

    private final Reader source;
    private final long most;
    private long total;
    private long line = 1;
    private int column;

    PlainText(Reader source, long most) {
      this.source = source;
      this.most = most;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      int count = source.read(buffer, offset, length);
      total += count;
      if (total > most) {
        throw tooLarge(most);
      }
      for (int i = offset; i < offset + count; i++) {
        switch (buffer[i]) {
          case 0 ->
              throw new IOException(
                  "is not plain text in one encoding: line " + line + " has a NUL byte");
          case '\uFEFF', '\032' -> buffer[i] = ' '; // Byte order, and DOS's end of file.
          case '\u0085', '\u2028', '\u2029' -> buffer[i] = '\n';
          default -> {}
        }
        line += buffer[i] == '\n' ? 1 : 0;
        column = buffer[i] == '\n' || buffer[i] == '\r' ? 0 : column + 1;
        if (column > LONGEST_LINE) {
          throw new IOException("has over " + LONGEST_LINE + " characters in line " + line);
        }
      }
      return count;
    }

    @Override
    public void close() throws IOException {
      source.close();
    }
  }
}
