package org.topoflock.internal.cli.options;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.input.Spelling;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.RunFiles;

/** Finds a run by its id, or by as much of its start as is unique. */
public final class RunIds {
  private RunIds() {}

  /** The ids that the files of a store's runs are named after. */
  public static List<String> of(Store store) {
    return store.runs().files().stream().map(RunFiles::idOf).toList();
  }

  /** The place is named in the message if no id matches. */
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
