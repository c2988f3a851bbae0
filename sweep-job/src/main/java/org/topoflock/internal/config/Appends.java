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
  /** The name of such an include starts with this, which no file's name can. */
  private static final String MARK = "\u0000";

  /** Where one append stands in the output: its key and sign, and then its value. */
  private record Span(int start, int end, int line) {}

  private record Group(String key, List<Span> spans) {}

  private final List<Group> groups = new ArrayList<>();
  private final Map<String, Group> openByPath = new HashMap<>();
  private final Map<String, String> texts = new HashMap<>();

  /**
   * Notes an append to a whole path. The key is as it was written to the output at {@code start}.
   */
  void add(String path, String key, int start, int end, int line) {
    Group group = openByPath.computeIfAbsent(path, unused -> new Group(key, new ArrayList<>()));
    if (group.spans.isEmpty()) {
      groups.add(group);
    }
    group.spans.add(new Span(start, end, line));
  }

  /** Something else sets a path, so later appends to it, or within it, start afresh. */
  void interrupt(String path) {
    openByPath.keySet().removeIf(open -> (open + ".").startsWith(path + "."));
  }

  /** An included file may set any path. */
  void interruptAll() {
    openByPath.clear();
  }

  /** Takes the appends out of the output, apart from their line ends. */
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
        // A statement must stay, or the comma after it would stand alone.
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

  /** The text that an include stands for, unless it names a file. */
  Optional<String> textOf(String name) {
    return name.startsWith(MARK) ? Optional.of(texts.getOrDefault(name, "")) : Optional.empty();
  }
}
