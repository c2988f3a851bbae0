package org.topoflock.internal.config;

import com.typesafe.config.ConfigUtil;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Gathers repeated {@code key += value} lines into one list. The library's time grows with the cube
 * of their number, and it overflows the stack after a few hundred. The list is an included text of
 * its own, so that every value keeps its line.
 */
final class Appends {
  /** Starts the name of such an include. No file name can contain it. */
  private static final String MARK = "\u0000";

  private static final class Group {
    final StringBuilder text = new StringBuilder();
    int line = 1;
  }

  private final Map<String, Group> openByPath = new HashMap<>();
  private final Map<String, Group> byName = new HashMap<>();

  /** Takes an append, and returns the statement that stands in its place. */
  String add(String path, String key, String value, int line) {
    Group group = openByPath.putIfAbsent(path, new Group());
    if (group == null) {
      return key + "+=" + value;
    }
    // Later appends leave an empty include, or the comma after them would be a syntax error.
    String name = MARK;
    boolean opens = group.text.isEmpty();
    group.text.append("\n".repeat(line - group.line));
    if (opens) {
      name += byName.size();
      byName.put(name, group);
      group.text.append(key + "=${?" + key + "} [");
    }
    String lineEnds = value.replaceAll("[^\n]", "");
    group.text.append(value).append(',');
    group.line = line + lineEnds.length();
    return "include " + ConfigUtil.quoteString(name) + lineEnds;
  }

  /** Ends the lists whose paths start so, because another statement may have set them. */
  void interrupt(String prefix) {
    openByPath.keySet().removeIf(path -> path.startsWith(prefix));
  }

  /** The text of a generated include; empty if the name is that of a real file. */
  Optional<String> textOf(String name) {
    return name.equals(MARK)
        ? Optional.of("")
        : Optional.ofNullable(byName.get(name)).map(group -> group.text + "]");
  }
}
