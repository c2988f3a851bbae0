package org.topoflock.internal.config;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.input.Origin;
import org.topoflock.internal.input.Problems;

/**
 * Tracks a configuration's {@code ${name}} references, and rejects those that could expand
 * exponentially.
 */
final class Substitutions {
  private final Problems problems;
  private final Set<String> referenced = new HashSet<>();
  private final Set<String> referring = new HashSet<>();
  private final Map<String, Origin> referringTwice = new HashMap<>();
  private int count;

  Substitutions(Problems problems) {
    this.problems = problems;
  }

  /** Notes that the value of one top-level key refers to a path. */
  void note(Origin origin, String written, String path, String holder) {
    if (path.startsWith("?")) {
      throw problems.fatal(
          origin,
          Messages.quote(written)
              + " is optional and would vanish unseen; a configuration never reads the"
              + " environment, so pass the value with --set");
    }
    if (++count > Limits.SUBSTITUTIONS) {
      throw problems.fatal(origin, "substitutions pass the limit of " + Limits.SUBSTITUTIONS);
    }
    referenced.add(top(path));
    if (!referring.add(top(holder))) {
      referringTwice.put(top(holder), origin);
    }
    referringTwice.forEach(
        (key, where) -> {
          if (referenced.contains(key)) {
            throw problems.fatal(
                where, key + " is substituted elsewhere, so it may hold only one substitution");
          }
        });
  }

  /** Whether a substitution refers to this top-level key, which then does not count as unknown. */
  boolean refersTo(String key) {
    return referenced.contains(key);
  }

  private static String top(String path) {
    return path.split("\\.", -1)[0];
  }
}
