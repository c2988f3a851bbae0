package org.topoflock.internal.input;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Gathers mistakes and warnings, so that the user sees all of them in one go. */
public final class Problems {
  private final Notes errors = new Notes("mistakes");
  private final Notes warnings = new Notes("warnings");

  public void add(Origin origin, String message) {
    errors.add(new Note(origin, message));
  }

  public void warn(Origin origin, String message) {
    warnings.add(new Note(origin, message));
  }

  /** How many mistakes have been noted. */
  public long count() {
    return errors.kept.size() + errors.leftOut;
  }

  public List<String> warnings() {
    return warnings.lines();
  }

  public void throwIfAny() {
    if (count() > 0) {
      throw fatal();
    }
  }

  /**
   * Records an error that makes further reading impossible, and returns an exception with all
   * errors so far.
   */
  public BadInputException fatal(Origin origin, String message) {
    add(origin, message);
    return fatal();
  }

  /** An exception that lists the errors found so far. */
  public BadInputException fatal() {
    return new BadInputException(errors.lines());
  }

  private record Note(Origin origin, String message) {}

  private static final class Notes {
    private static final int SHOWN = 50;

    private final String plural;
    private final Set<Note> kept = new LinkedHashSet<>();
    private long leftOut;

    Notes(String plural) {
      this.plural = plural;
    }

    void add(Note note) {
      if (kept.size() < SHOWN) {
        kept.add(note);
      } else if (!kept.contains(note)) {
        leftOut++;
      }
    }

    List<String> lines() {
      List<String> sources = kept.stream().map(note -> note.origin.source()).distinct().toList();
      List<String> lines = new ArrayList<>();
      kept.stream()
          .sorted(
              Comparator.comparingInt((Note note) -> sources.indexOf(note.origin.source()))
                  .thenComparingInt(note -> note.origin.line()))
          .forEach(note -> lines.add(note.origin + ": " + note.message));
      if (leftOut > 0) {
        lines.add("and " + leftOut + " more " + plural);
      }
      return lines;
    }
  }
}
