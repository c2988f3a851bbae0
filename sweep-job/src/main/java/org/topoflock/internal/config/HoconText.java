package org.topoflock.internal.config;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.topoflock.internal.config.HoconToken.Kind;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.input.Origin;
import org.topoflock.internal.input.Problems;
import org.topoflock.internal.input.Spelling;

/**
 * Rewrites hand-typed configuration text as HOCON that the library cannot misread, keeping the line
 * numbers. Keys are normalised, so that {@code N} overrides {@code particles}. An ambiguous value
 * is quoted, so that it reaches the code that reads its key intact and is rejected there by name.
 */
final class HoconText {
  private static final Pattern RESERVED = Pattern.compile("[+\\\\^*?!@&$`:=;#/,\\p{Cntrl}]");
  private static final Pattern LEADING_ZERO = Pattern.compile(",0\\d");
  private static final Pattern LAST_NUMBER = Pattern.compile("(?<![\\w.]|[eE][-+])\\d+$");
  private static final Pattern PAIR = Pattern.compile("[-−]?\\d+,\\d+([eE].*)?");

  /** A comment that reads as the rest of a formula, as the end of {@code z // 0.25} does. */
  private static final Pattern DIVISOR =
      Pattern.compile("//\\s*([-−(]|\\.?\\d|\\w+\\(|(L?[xyz]|pi|π|winding)\\s*([-+*/^%)#]|$))");

  private static final Set<Kind> KEY_PARTS = Set.of(Kind.WORD, Kind.STRING, Kind.SPACE);

  /** An open object or list. */
  private static final class Frame {
    final HoconToken opener;
    final boolean list;
    final boolean ofRuns;
    final Map<String, HoconToken> assigned = new HashMap<>();

    /** By their place in the output, the commas between digits, with the numbers around them. */
    final Map<Integer, String> pairs = new HashMap<>();

    String key = "";
    boolean inValue;
    boolean gap;
    boolean spaced;

    /** The round brackets that are open in a value. A comma inside them belongs to it. */
    int brackets;

    /** Run at the end of a value, to record the append that the value belongs to, if any. */
    Runnable endOfValue = () -> {};

    Frame(HoconToken opener, boolean ofRuns) {
      this.opener = opener;
      this.list = opener.text().equals("[");
      this.ofRuns = ofRuns;
    }
  }

  private final List<HoconToken> tokens;
  private final IntFunction<Origin> originOf;
  private final Substitutions substitutions;
  private final Problems problems;
  private final List<String> output = new ArrayList<>();
  private final Deque<Frame> frames = new ArrayDeque<>();
  private final Deque<Origin> includes = new ArrayDeque<>();
  private final Appends appends = new Appends();
  private String topKey = "";
  private int at;

  HoconText(
      String text, IntFunction<Origin> originOf, Substitutions substitutions, Problems problems) {
    this.tokens = HoconToken.split(text + "\n", !Sources.isOverride(originOf.apply(1)));
    this.originOf = originOf;
    this.substitutions = substitutions;
    this.problems = problems;
    frames.push(new Frame(new HoconToken(Kind.OPEN, "", 0), true));
    while (at < tokens.size()) {
      take(tokens.get(at++), frames.element());
    }
    if (frames.size() > 1) {
      HoconToken opener = frames.element().opener;
      throw problems.fatal(origin(opener), "this " + opener.text() + " is never closed");
    }
    appends.moveOutOf(output);
  }

  Appends appends() {
    return appends;
  }

  String text() {
    return String.join("", output);
  }

  /** The location of each include statement, in order. */
  Deque<Origin> includes() {
    return includes;
  }

  private void take(HoconToken token, Frame frame) {
    if (token.kind() == Kind.COMMA && frame.brackets > 0) {
      value(token, frame);
      return;
    }
    switch (token.kind()) {
      case COMMENT -> {
        if (followsABareFormula() && DIVISOR.matcher(token.text()).lookingAt()) {
          problems.add(
              origin(token), "// is no operator; write floor(a / b), or start a comment with #");
        }
      }
      case SPACE -> {
        frame.gap = true;
        output.add(token.text().replaceAll("\\p{Cf}", ""));
      }
      case NEWLINE, COMMA -> {
        if (token.kind() == Kind.COMMA && frame.list) {
          notePair(frame);
        }
        frame.brackets = 0;
        frame.gap |= token.kind() == Kind.NEWLINE;
        frame.inValue &= frame.list;
        frame.endOfValue.run();
        output.add(token.text());
      }
      case OPEN -> open(token, frame);
      case CLOSE -> close(token, frame);
      case STRAY_QUOTE -> throw problems.fatal(origin(token), "a quotation mark is not closed");
      default -> {
        if (frame.list || frame.inValue) {
          value(token, frame);
        } else {
          key(token, frame);
        }
      }
    }
  }

  private boolean followsABareFormula() {
    int before = at - 2;
    while (before > 0 && tokens.get(before).kind() == Kind.SPACE) {
      before--;
    }
    return before > 0
        && tokens.get(before).kind() == Kind.WORD
        && wholePath().matches("(.*\\.)?" + Keys.FIELD + "\\..*");
  }

  /** Notes a comma that may be a decimal one inside a longer value, as in {@code 0,5*z}. */
  private void notePair(Frame frame) {
    Matcher number = LAST_NUMBER.matcher(tokens.get(at - 2).text());
    String after = tokens.get(at).text();
    if (number.find() && Character.isDigit(after.charAt(0))) {
      frame.pairs.put(output.size(), number.group() + "," + after);
    }
  }

  private void open(HoconToken token, Frame frame) {
    if (frames.size() > Limits.NESTING) {
      throw tooDeep(token);
    }
    if (token.text().equals("[") && !frame.list && !frame.inValue) {
      throw problems.fatal(
          origin(token), "a list needs a key before it, and a block is written name { ... }");
    }
    boolean ofRuns = frame.ofRuns && (frame.list || !frame.inValue || frame.key.equals(Keys.CASES));
    frames.push(new Frame(token, ofRuns));
    output.add(token.text());
  }

  private void close(HoconToken token, Frame frame) {
    if (frames.size() == 1) {
      throw problems.fatal(origin(token), "this " + token.text() + " closes nothing");
    }
    if (frame.list != token.text().equals("]")) {
      throw problems.fatal(
          origin(frame.opener), "this " + frame.opener.text() + " is never closed");
    }
    for (Map.Entry<Integer, String> entry : frame.pairs.entrySet()) {
      String pair = entry.getValue();
      if (frame.spaced) {
        output.set(entry.getKey(), HoconToken.quoted(output.get(entry.getKey())));
      } else if (frame.pairs.size() == 1 && pair.startsWith("0,")) {
        problems.warn(origin(token), "[" + pair + "] is read as two values; decimals take a point");
      }
    }
    frame.endOfValue.run();
    int next = at;
    while (tokens.get(next).kind() == Kind.SPACE) {
      next++;
    }
    // Join adjacent lists into one. It means the same, and the library takes minutes to concatenate
    // thousands.
    if (frame.list && tokens.get(next).text().equals("[")) {
      int last = output.size() - 1;
      while (output.get(last).isBlank()) {
        last--;
      }
      boolean parted =
          Set.of("[", ",").contains(output.get(last))
              || tokens.get(nextFilled(next + 1)).kind() == Kind.CLOSE;
      output.add(parted ? "" : ",");
      at = next + 1;
      frames.pop();
      frames.push(new Frame(frame.opener, frame.ofRuns));
    } else {
      frames.pop();
      output.add(token.text());
    }
  }

  private void value(HoconToken token, Frame frame) {
    String text = token.text();
    frame.spaced |= (frame.gap && frame.inValue) || token.kind() == Kind.SEMICOLON;
    frame.gap = false;
    frame.inValue = true;
    switch (token.kind()) {
      case LONG_STRING -> output.add(text);
      case SUBSTITUTION -> {
        String path = pathOf(text.substring(2, text.length() - 1), true, token);
        substitutions.note(origin(token), text, path, topKey);
        output.add("${" + quotedPath(path) + "}");
      }
      case CHAIN -> {
        boolean oneValue = !frame.list || frame.brackets > 0 || LEADING_ZERO.matcher(text).find();
        if (!oneValue && PAIR.matcher(text).matches()) {
          frame.pairs.put(output.size(), text);
        }
        output.add(oneValue ? HoconToken.quoted(text) : text);
      }
      default -> {
        if (token.kind() == Kind.WORD) {
          frame.brackets +=
              StringUtils.countMatches(text, '(') - StringUtils.countMatches(text, ')');
        }
        boolean quote = token.kind() == Kind.STRING || RESERVED.matcher(text).find();
        output.add(quote ? HoconToken.quoted(token.content()) : text);
      }
    }
  }

  private void key(HoconToken first, Frame frame) {
    frame.inValue = true;
    if (first.text().equals("include")) {
      includes.add(origin(first));
      appends.interruptAll();
      output.add(first.text());
      return;
    }
    StringBuilder name = new StringBuilder();
    for (at--; KEY_PARTS.contains(tokens.get(at).kind()); at++) {
      name.append(tokens.get(at).content());
    }
    HoconToken next = tokens.get(nextFilled(at));
    boolean assigns = tokens.get(at).kind() == Kind.ASSIGNMENT;
    if (name.toString().isBlank() || (!assigns && !next.text().equals("{"))) {
      skipLine(first, name);
      return;
    }
    frame.key = pathOf(name.toString(), frame.ofRuns, first);
    if (frames.stream().filter(open -> !open.key.isEmpty()).count() == 1) {
      topKey = frame.key;
    }
    String assignment = assigns ? tokens.get(at++).text() : "=";
    int start = nextFilled(at);
    HoconToken value = tokens.get(start);
    if (assignment.equals("+=")) {
      noteAppend(frame, wholePath(), first);
    } else {
      replace(frame, new HoconToken(Kind.WORD, name.toString().strip(), first.line()), value);
    }
    output.add(quotedPath(frame.key) + assignment);
    if (value.kind() == Kind.OPEN) {
      // A bracket may stand on the next line, and the lines between must not end the value.
      for (; at < start; at++) {
        output.add(tokens.get(at).kind() == Kind.NEWLINE ? "\n" : "");
      }
    } else if (value.line() > first.line()
        || Set.of(Kind.NEWLINE, Kind.COMMA, Kind.CLOSE).contains(value.kind())) {
      output.add("\"\"");
    }
  }

  /**
   * Arranges to record an append when its value ends. One inside a list is left for the library to
   * reject.
   */
  private void noteAppend(Frame frame, String path, HoconToken first) {
    if (frames.stream().noneMatch(open -> open.list)) {
      int start = output.size();
      frame.endOfValue =
          () -> {
            appends.add(path, quotedPath(frame.key), start, output.size(), first.line());
            frame.endOfValue = () -> {};
          };
    }
  }

  private String wholePath() {
    List<String> keys = new ArrayList<>();
    frames.descendingIterator().forEachRemaining(open -> keys.add(open.key));
    return String.join(".", keys);
  }

  /**
   * Makes an assignment replace the earlier value, and reports a key that is set twice. A null is
   * written first where HOCON would merge two ranges, or keep both {@code seed} and {@code seeds}.
   */
  private void replace(Frame frame, HoconToken name, HoconToken value) {
    boolean ofRun = frame.ofRuns && Keys.OF_A_RUN.contains(frame.key);
    boolean object = value.text().equals("{");
    if (object && !ofRun) {
      return;
    }
    appends.interrupt(wholePath());
    if (object) {
      output.add(frame.key + "=null,");
    }
    if (ofRun && Keys.slot(frame.key).equals(Keys.SEED)) {
      String other = frame.key.equals(Keys.SEED) ? Keys.SEEDS : Keys.SEED;
      output.add(other + "=null,");
      appends.interrupt(other);
    }
    HoconToken earlier = frame.assigned.put(ofRun ? Keys.slot(frame.key) : frame.key, name);
    if (earlier != null && earlier.text().equals(name.text())) {
      problems.warn(origin(name), name.text() + " replaces its value in line " + earlier.line());
    } else if (earlier != null) {
      problems.add(
          origin(name),
          name.text()
              + " sets the same as "
              + earlier.text()
              + " in line "
              + earlier.line()
              + "; keep one of them");
    }
  }

  private void skipLine(HoconToken first, StringBuilder text) {
    for (; tokens.get(at).kind() != Kind.NEWLINE; at++) {
      text.append(tokens.get(at).text());
    }
    String line = text.toString().strip();
    String message =
        "expected key = value, not " + Messages.quote(line) + "; a comment starts with #";
    if (line.matches(".*[{}\\[\\]].*")) {
      throw problems.fatal(origin(first), message);
    }
    problems.add(origin(first), message);
  }

  private String pathOf(String name, boolean ofRuns, HoconToken token) {
    String[] parts = name.split("\\.", -1);
    if (parts.length > Limits.NESTING) {
      throw tooDeep(token);
    }
    for (int i = 0; i < parts.length; i++) {
      parts[i] = i == 0 && ofRuns ? Keys.canonical(parts[i]) : Spelling.plain(parts[i]);
    }
    return String.join(".", parts);
  }

  private static String quotedPath(String path) {
    return List.of(path.split("\\.", -1)).stream()
        .map(part -> HoconToken.quoted(part.replace("\"", "")))
        .collect(Collectors.joining("."));
  }

  private int nextFilled(int from) {
    int index = from;
    while (index < tokens.size() - 1 && tokens.get(index).isBlank()) {
      index++;
    }
    return index;
  }

  private RuntimeException tooDeep(HoconToken token) {
    return problems.fatal(
        origin(token), "nesting passes the limit of " + Limits.NESTING + " levels");
  }

  private Origin origin(HoconToken token) {
    return originOf.apply(token.line());
  }
}
