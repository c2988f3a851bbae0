package org.topoflock.internal.config;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/**
 * A token of a configuration's text. We need our own lexer because that of Typesafe Config is not
 * public, and it rejects or misreads what people type (smart quotes, {@code 2*pi}, {@code 0,5},
 * Windows paths) before a caller could correct it. The library still does all the parsing, merging
 * and substituting.
 */
record HoconToken(Kind kind, String text, int line) {
  /** The kinds of token, in the order in which the lexer tries them. */
  enum Kind {
    NEWLINE("\\n"),
    SPACE("[\\h\\f\\x0B\\p{Cf}]++"),
    /** The // of 5//2 starts none, since it may be meant as a division. */
    COMMENT("(?:#|(?<![\\d.]|pi|π)//|//(?!\\.?\\d))[^\\n]*+"),
    LONG_STRING("\"\"\"[\\s\\S]*?\"\"\""),
    STRING("\"[^\"\\n]*+\"|[\"“”„«][^\"“”»\\n]*+[\"“”»]|['‘’‚][^'‘’\\n]*+['‘’]"),
    STRAY_QUOTE("[\"“”„]"),
    SUBSTITUTION("\\$\\{[^}\\n]*+\\}"),
    ASSIGNMENT("[=:]|\\+="),
    OPEN("[{\\[]"),
    CLOSE("[}\\]]"),
    COMMA(","),
    SEMICOLON(";"),
    /** Numbers joined by commas without spaces, such as 0,5, which may be meant as one number. */
    CHAIN("[-−]?\\d[\\d.]*+(?:,\\d[\\d.]*+)++(?:[eE][-+]?\\d++)?(?![^\\s,;}\\]#/])"),
    WORD("(?:[^\\s\\h\"“”„{}\\[\\],;=:#/$+]++|/(?!/)|\\$(?!\\{)|\\+(?!=))++|(?s:.)");

    private final Pattern pattern;

    Kind(String regex) {
      pattern = Pattern.compile(regex);
    }
  }

  /**
   * Splits a text, and ends it with a line end and an empty CLOSE. That of an option has no
   * comments, so a # or a // in it belongs to the value.
   */
  static List<HoconToken> split(String text, boolean comments) {
    Matcher matcher = Kind.NEWLINE.pattern.matcher(text + "\n").useTransparentBounds(true);
    List<HoconToken> tokens = new ArrayList<>();
    int line = 1;
    for (int at = 0; at <= text.length(); at = matcher.end()) {
      matcher.region(at, text.length() + 1);
      for (Kind kind : Kind.values()) {
        if ((comments || kind != Kind.COMMENT) && matcher.usePattern(kind.pattern).lookingAt()) {
          tokens.add(new HoconToken(kind, matcher.group(), line));
          line += StringUtils.countMatches(matcher.group(), '\n');
          break;
        }
      }
    }
    tokens.add(new HoconToken(Kind.CLOSE, "", line));
    return tokens;
  }

  static String quoted(String content) {
    // Treat a backslash as literal, as in a Windows path, unless it is doubled or starts a Unicode
    // escape.
    String escaped = content.replaceAll("\\\\\\\\|\\\\(?!u\\p{XDigit}{4})", "\\\\\\\\");
    return '"' + escaped.replaceAll("\\p{Cntrl}", " ") + '"';
  }

  boolean isBlank() {
    return kind == Kind.SPACE || kind == Kind.COMMENT || kind == Kind.NEWLINE;
  }

  /** What the library is given for a comma or a blank token. */
  String separator() {
    return kind == Kind.COMMENT ? "" : text.replaceAll("\\p{Cf}", "");
  }

  /** The text without its quotation marks. */
  String content() {
    return kind == Kind.STRING ? text.substring(1, text.length() - 1) : text;
  }
}
