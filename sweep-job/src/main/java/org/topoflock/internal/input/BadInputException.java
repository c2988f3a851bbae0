package org.topoflock.internal.input;

import java.util.List;

/** Errors in the user's input. Each is one line of the message, with its location where known. */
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
