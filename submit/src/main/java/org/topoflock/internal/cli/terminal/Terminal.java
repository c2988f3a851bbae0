package org.topoflock.internal.cli.terminal;

import java.io.FileDescriptor;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;

/**
 * Information about the standard streams. The launcher supplies the terminal's width, which Java
 * cannot find out.
 */
public final class Terminal {
  private static final int USUAL_COLUMNS = 80;

  // From stat(2).
  private static final int FILE_KIND = 0xf000;
  private static final int PIPE = 0x1000;
  private static final int SOCKET = 0xc000;

  private Terminal() {}

  /** The width, if standard error is a terminal. */
  public static OptionalInt columns() {
    String given = System.getProperty("topoflock.columns");
    if (given == null) {
      return OptionalInt.empty();
    }
    return OptionalInt.of(given.matches("[1-9]\\d{0,3}") ? Integer.parseInt(given) : USUAL_COLUMNS);
  }

  /** Whether standard output is a pipe, or the socket that some shells use for one. */
  public static boolean outputIsAPipe() {
    try {
      int kind = (Integer) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") & FILE_KIND;
      return kind == PIPE || kind == SOCKET;
    } catch (IOException | UnsupportedOperationException notUnix) {
      return false;
    }
  }

  /**
   * Points standard error back at the real stream, bypassing the launcher's filter, whose delay
   * would put messages out of order with the results.
   */
  public static void reclaimStandardError() {
    Integer descriptor = Integer.getInteger("topoflock.stderr");
    if (descriptor == null) {
      return;
    }
    try {
      Field number = FileDescriptor.class.getDeclaredField("fd");
      number.setAccessible(true);
      number.setInt(FileDescriptor.err, descriptor);
    } catch (ReflectiveOperationException e) {
      // A JVM without that field keeps the filter, which still passes every message on.
    }
  }
}
