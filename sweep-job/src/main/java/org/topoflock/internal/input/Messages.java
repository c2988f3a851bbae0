package org.topoflock.internal.input;

/** Pieces of text that many messages need. */
public final class Messages {
  private static final int LONGEST_QUOTE = 60;

  private Messages() {}

  /** A user's text in quotes, shortened, and without control characters. */
  public static String quote(String text) {
    String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return '"' + shown.replaceAll("\\p{Cc}", " ") + '"';
  }

  /** A word as a POSIX shell must be given it. */
  public static String forShell(String word) {
    return word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  /** A count with its noun, as in "1 run" or "3 runs". */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
