package org.topoflock.internal.input;

import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** Writes a line of CSV that other programs read back as it was meant. */
public final class CsvLine {
  /** A run id or a digest, such as 9132e00925871341, that a reader would take for a number. */
  private static final Pattern LIKE_A_NUMBER = Pattern.compile("(?=.{16})\\d+(e\\d+)?");

  /** Text that a spreadsheet would run as a formula; a negative number is not. */
  private static final Pattern FORMULA = Pattern.compile("^(?!-[0-9.]+$)[-=+@\\t\\r]");

  private CsvLine() {}

  /** The text, after an apostrophe if a spreadsheet would run it. */
  public static String inert(String text) {
    return FORMULA.matcher(text).find() ? "'" + text : text;
  }

  /** The cells with commas between them, and a line feed. */
  public static String of(Stream<?> cells) {
    return cells.map(CsvLine::cell).collect(Collectors.joining(",", "", "\n"));
  }

  /** Null is an empty cell. */
  public static String cell(@Nullable Object value) {
    if (!(value instanceof String text) || text.isEmpty()) {
      return Objects.toString(value, "");
    }
    return LIKE_A_NUMBER.matcher(text).matches()
        ? '"' + text + '"'
        : CSVFormat.RFC4180.format(text);
  }
}
