package org.topoflock.internal.input;

/**
 * Where something was written.
 *
 * @param source a file's path or a command-line option
 * @param line counted from one; zero for the source as a whole
 */
public record Origin(String source, int line) {
  public Origin atLine(int other) {
    return new Origin(source, other);
  }

  @Override
  public String toString() {
    return line > 0 ? source + ":" + line : source;
  }
}
