package org.topoflock.internal.cli.terminal;

import java.io.FileDescriptor;
import java.lang.reflect.Field;
import java.util.OptionalInt;

/** What the launcher says about standard error, which Java cannot find out for itself. */
public final class Terminal {
  private static final int USUAL_COLUMNS = 80;

  private Terminal() {}

  /** The width, if standard error is a terminal. */
  public static OptionalInt columns() {
    String given = System.getProperty("topoflock.columns");
    if (given == null) {
      return OptionalInt.empty();
    }
    return OptionalInt.of(given.matches("[1-9]\\d{0,3}") ? Integer.parseInt(given) : USUAL_COLUMNS);
  }

  /** Leaves the launcher's filter, which would let messages fall out of step with the results. */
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
