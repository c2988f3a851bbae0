package org.topoflock.internal.input;

import java.util.List;

/** Mistakes that the user can mend, each told in a line that says where it is. */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final List<String> problems;

  public BadInputException(String problem) {
    this(List.of(problem));
  }

  public BadInputException(Origin origin, String problem) {
    this(origin + ": " + problem);
  }

  public BadInputException(List<String> problems) {
    super(String.join("\n", problems));
    this.problems = List.copyOf(problems);
  }

  public List<String> problems() {
    return problems;
  }
}
