package org.topoflock.internal.input;

import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** Finds a run by its id, or by a unique prefix of it. */
public final class RunIds {
  private RunIds() {}

  /**
   * The one id that starts with {@code given}. {@code place} says where the ids are from, for the
   * error message.
   */
  public static String match(String given, Collection<String> ids, String place) {
    String start = Spelling.trim(given).toLowerCase(Locale.ROOT).replaceFirst("\\.parquet$", "");
    List<String> found = ids.stream().filter(id -> id.startsWith(start)).sorted().toList();
    if (found.isEmpty() || start.isEmpty()) {
      throw new BadInputException(place + " has no run " + Messages.quote(given));
    }
    if (found.size() > 1) {
      throw new BadInputException(
          found.size()
              + " runs start with "
              + start
              + ", such as "
              + found.get(0)
              + " and "
              + found.get(1)
              + "; give more of the id");
    }
    return found.get(0);
  }
}
