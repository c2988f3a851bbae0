package org.topoflock.internal.config;

import com.typesafe.config.ConfigUtil;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.config.HoconToken.Kind;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.input.Origin;
import org.topoflock.internal.input.Problems;
import org.topoflock.internal.input.Spelling;
import org.topoflock.model.Parameter;

/**
 * Rewrites hand-typed configuration text as HOCON that the library cannot misread, keeping the line
 * numbers. Keys are normalised here, so that {@code N} overrides {@code particles} when the library
 * merges them.
 */
final class HoconText {
  /** A comment that reads as the rest of a formula, as the end of {@code z // 0.25} does. */
  private static final Pattern DIVISOR =
      Pattern.compile(
          "//\\s*([-−(]|\\.?\\d|\\w+\\(|([Lh]?[xyz]|t|roll|pi|π|winding)\\s*([-+*/^%)#]|$))");

  private static final String MEASURED = Keys.MEASURE + ".";

  private static final String PARENT = Parameter.FROM_RUN.key() + ".";
  private static final Set<Kind> KEY_PARTS = Set.of(Kind.WORD, Kind.STRING, Kind.SPACE);

  /** The location of each include statement, in order. */
  final Deque<Origin> includes = new ArrayDeque<>();

  final Appends appends = new Appends();

  private final List<HoconToken> tokens;
  private final String source;
  private final Substitutions substitutions;
  private final Problems problems;
  private int at;
  private int depth;

  HoconText(String text, String source, Substitutions substitutions, Problems problems) {
    this.tokens = HoconToken.split(text, !Sources.isOverride(new Origin(source, 0)));
    this.source = source;
    this.substitutions = substitutions;
    this.problems = problems;
  }

  String rewrite() {
    String text = block("", true);
    if (!next().text().isEmpty()) {
      throw problems.fatal(here(), "this " + next().text() + " closes nothing");
    }
    return text;
  }

  /** The statements up to a closing bracket. The prefix is the block's path and a dot, or empty. */
  private String block(String prefix, boolean ofRuns) {
    Map<String, HoconToken> assigned = new HashMap<>();
    StringBuilder text = new StringBuilder();
    while (next().kind() != Kind.CLOSE) {
      if (next().isBlank() || next().kind() == Kind.COMMA) {
        text.append(tokens.get(at++).separator());
      } else if (next().text().equals("[")) {
        throw problems.fatal(
            here(), "a list needs a key before it, and a block is written name { ... }");
      } else if (next().text().equals("{")) {
        text.append(bracketed(prefix, ofRuns));
      } else if (next().text().equals("include")) {
        includes.add(here());
        appends.interrupt("");
        text.append(value(prefix, false, false));
      } else {
        text.append(setting(prefix, ofRuns, assigned));
      }
    }
    return text.toString();
  }

  private String bracketed(String prefix, boolean ofRuns) {
    Origin opened = here();
    checkDepth(++depth);
    String opener = tokens.get(at++).text();
    boolean list = opener.equals("[");
    String text = list ? value(prefix, ofRuns, true) + "]" : block(prefix, ofRuns) + "}";
    if (!tokens.get(at++).text().equals(list ? "]" : "}")) {
      throw problems.fatal(opened, "this " + opener + " is never closed");
    }
    depth--;
    return opener + text;
  }

  private String setting(String prefix, boolean ofRuns, Map<String, HoconToken> assigned) {
    int line = next().line();
    StringBuilder written = new StringBuilder();
    while (KEY_PARTS.contains(next().kind())) {
      written.append(tokens.get(at++).content());
    }
    HoconToken name = new HoconToken(Kind.WORD, written.toString().strip(), line);
    boolean assigns = next().kind() == Kind.ASSIGNMENT;
    if (name.text().isEmpty() || (!assigns && !nextFilled().text().equals("{"))) {
      skipLine(written);
      return "";
    }
    String key = pathOf(prefix, name.text(), ofRuns);
    boolean adds = assigns && tokens.get(at++).text().equals("+=");
    HoconToken first = nextFilled();
    boolean ofRun = ofRuns && Keys.OF_A_RUN.contains(key);
    boolean block = first.text().equals("{");
    StringBuilder text = new StringBuilder();
    if (!adds && (ofRun || !block)) {
      checkSetOnce(name, assigned.put(ofRun ? Keys.slot(key) : key, name));
      // A null comes first where HOCON would merge two ranges, or keep both seed and seeds.
      boolean seeds = ofRun && Keys.slot(key).equals(Keys.SEED);
      for (String replaced : seeds ? List.of(Keys.SEED, Keys.SEEDS) : List.of(key)) {
        appends.interrupt(prefix + replaced + ".");
        text.append(block || !replaced.equals(key) ? replaced + "=null," : "");
      }
    }
    StringBuilder value = new StringBuilder();
    // Only a bracket may stand on a later line than its key.
    while (first.kind() == Kind.OPEN && next().isBlank()) {
      value.append(tokens.get(at++).separator());
    }
    value.append(value(prefix + key + ".", ofRuns && key.equals(Keys.CASES), false));
    return adds
        ? appends.add(prefix + key + ".", rendered(key), value.toString(), line)
        : text + rendered(key) + "=" + value;
  }

  /** One value, or all those of a list. */
  private String value(String prefix, boolean ofRuns, boolean list) {
    HoconValue value = new HoconValue(list);
    while (!value.endsAt(next())) {
      HoconToken token = next();
      if (token.kind() == Kind.OPEN) {
        value.addBracketed(bracketed(prefix, ofRuns));
        continue;
      }
      if (token.kind() == Kind.SUBSTITUTION) {
        String path = pathOf("", token.text().substring(2, token.text().length() - 1), true);
        substitutions.note(here(), token.text(), path, prefix);
        token = new HoconToken(token.kind(), "${" + rendered(path) + "}", token.line());
      } else if (prefix.endsWith(PARENT) && token.text().matches("\\d\\p{XDigit}*")) {
        // The library would write 12e4567 into the stored configuration as Infinity.
        token = new HoconToken(Kind.STRING, HoconToken.quoted(token.text()), token.line());
      } else if (token.kind() == Kind.COMMENT && cutsAFormula(prefix)) {
        problems.add(here(), "// is no operator; write floor(a / b), or start a comment with #");
      }
      value.add(token, tokens.get(++at));
    }
    value
        .doubtfulPair()
        .ifPresent(
            pair ->
                problems.warn(
                    here(), "[" + pair + "] is read as two values; decimals take a point"));
    return value.text();
  }

  private boolean cutsAFormula(String prefix) {
    HoconToken before = tokens.get(tokens.get(at - 1).kind() == Kind.SPACE ? at - 2 : at - 1);
    return before.kind() == Kind.WORD
        && (prefix.startsWith(MEASURED) || Keys.holdsAFormula(prefix))
        && DIVISOR.matcher(next().text()).lookingAt();
  }

  private void checkSetOnce(HoconToken name, @Nullable HoconToken earlier) {
    Origin origin = Sources.origin(source, name.line());
    if (earlier != null && earlier.text().equals(name.text())) {
      problems.warn(origin, name.text() + " replaces its value in line " + earlier.line());
    } else if (earlier != null) {
      String other = earlier.text() + " in line " + earlier.line();
      problems.add(origin, name.text() + " sets the same as " + other + "; keep one of them");
    }
  }

  private void skipLine(StringBuilder text) {
    while (next().kind() != Kind.NEWLINE) {
      text.append(tokens.get(at++).text());
    }
    String line = text.toString().strip();
    problems.add(
        here(), "expected key = value, not " + Messages.quote(line) + "; a comment starts with #");
    if (line.matches(".*[{}\\[\\]].*")) {
      throw problems.fatal();
    }
  }

  private String pathOf(String prefix, String name, boolean ofRuns) {
    String[] parts = name.split("\\.", -1);
    checkDepth(parts.length);
    for (int i = 0; i < parts.length; i++) {
      if (MEASURED.equals(i == 0 ? prefix : prefix + parts[i - 1] + ".")) {
        // This name becomes a column, which must be the one that the user typed.
        parts[i] = Spelling.trim(parts[i]);
      } else {
        parts[i] = i == 0 && ofRuns ? Keys.canonical(parts[i]) : Spelling.plain(parts[i]);
      }
    }
    return String.join(".", parts);
  }

  private static String rendered(String path) {
    return ConfigUtil.joinPath(path.split("\\.", -1));
  }

  private void checkDepth(int levels) {
    if (levels > Limits.NESTING) {
      throw problems.fatal(here(), "nesting passes the limit of " + Limits.NESTING + " levels");
    }
  }

  private HoconToken next() {
    if (tokens.get(at).kind() == Kind.STRAY_QUOTE) {
      throw problems.fatal(here(), "a quotation mark is not closed");
    }
    return tokens.get(at);
  }

  private HoconToken nextFilled() {
    int index = at;
    while (tokens.get(index).isBlank()) {
      index++;
    }
    return tokens.get(index);
  }

  private Origin here() {
    return Sources.origin(source, tokens.get(at).line());
  }
}
