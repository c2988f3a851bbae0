package org.topoflock.internal.config;

import com.typesafe.config.ConfigUtil;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Gathers the {@code key += value} lines of a text into one list for each key. The library would
 * nest each append inside the one before, and overflow the stack after a few hundred.
 *
 * <p>The appends to a key become a text of their own, in which every value keeps its line. An
 * include of that text takes the place of the first of them.
 */
final class Appends {
  /** Prefix that marks such a generated include. No file name can contain it. */
  private static final String MARK = "\u0000";

  /**
   * The range of output pieces that one append occupies: first its key and {@code +=}, then its
   * value.
   */
  private record Span(int start, int end, int line) {}

  private record Group(String key, List<Span> spans) {}

  private final List<Group> groups = new ArrayList<>();
  private final Map<String, Group> openByPath = new HashMap<>();
  private final Map<String, String> texts = new HashMap<>();

  /**
   * Records an append to a full dotted path. {@code key} is spelled as in the output at {@code
   * start}.
   */
  void add(String path, String key, int start, int end, int line) {
    Group group = openByPath.computeIfAbsent(path, unused -> new Group(key, new ArrayList<>()));
    if (group.spans.isEmpty()) {
      groups.add(group);
    }
    group.spans.add(new Span(start, end, line));
  }

  /** Ends the groups of appends at or under a path, because another statement has assigned it. */
  void interrupt(String path) {
    openByPath.keySet().removeIf(open -> (open + ".").startsWith(path + "."));
  }

  /** Ends every group of appends, because an included file may set any path. */
  void interruptAll() {
    openByPath.clear();
  }

  /** Replaces repeated appends in the output by generated includes, keeping the line numbers. */
  void moveOutOf(List<String> output) {
    for (Group group : groups.stream().filter(each -> each.spans.size() > 1).toList()) {
      StringBuilder text = new StringBuilder("\n".repeat(group.spans.get(0).line - 1));
      text.append(group.key + "=${?" + group.key + "} [");
      int line = group.spans.get(0).line;
      for (Span span : group.spans) {
        String value = String.join("", output.subList(span.start + 1, span.end));
        String lineEnds = value.replaceAll("[^\n]", "");
        text.append("\n".repeat(span.line - line)).append(value).append(',');
        line = span.line + lineEnds.length();
        Collections.fill(output.subList(span.start, span.end), "");
        // Leave an include in place of each append, or the comma after it would be a syntax error.
        output.set(
            span.start,
            "include "
                + ConfigUtil.quoteString(
                    MARK + (span.equals(group.spans.get(0)) ? texts.size() : ""))
                + lineEnds);
      }
      texts.put(MARK + texts.size(), text + "]");
    }
  }

  /** The text of a generated include; empty if the name is that of a real file. */
  Optional<String> textOf(String name) {
    return name.startsWith(MARK) ? Optional.of(texts.getOrDefault(name, "")) : Optional.empty();
  }
}
