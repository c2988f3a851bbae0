package org.topoflock.internal.tables;

import static java.util.Map.entry;

import java.text.Normalizer;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Text for LaTeX: a user's as it was typed, and the tables' own with its mathematics set. */
final class LatexText {
  private static final Pattern SPECIAL = Pattern.compile("[#$%&_{}\\\\~^|<>]|[^ -~]");
  private static final Pattern MINUS = Pattern.compile("(?<![A-Za-z0-9)])-(?=[0-9])");

  // The combining grave, acute, circumflex, tilde, diaeresis, ring, caron and cedilla.
  private static final String ACCENTS = "\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327";
  private static final String ACCENT_COMMANDS = "`'^~\"rvc";

  /** The tables are worded in ASCII, for terminals. */
  private static final Map<String, String> PHRASES =
      Map.ofEntries(
          entry("N^-exponent", "$N^{-\\mathrm{exponent}}$"),
          entry("a in a/N + b", "$a$ in $a/N + b$"),
          entry("b in a/N + b", "$b$ in $a/N + b$"),
          entry("ln N", "$\\ln N$"),
          entry("N", "$N$"),
          entry("chi squared", "$\\chi^2$"),
          entry("holm p value", "$p$ (Holm)"),
          entry("p value", "$p$"),
          entry("p-value", "$p$-value"),
          entry("predicted local", "predicted (local)"),
          entry("run id", "run"),
          entry("sd", "s.d."),
          entry("gop", "GOP"),
          entry("Kaplan-Meier", "Kaplan--Meier"),
          entry("Aalen-Johansen", "Aalen--Johansen"));

  private static final Pattern OWN =
      Pattern.compile(
          ("(?<phrase>\\b(" + anyOf(PHRASES) + ")\\b)")
              + "|(?<symbol>^(%1$s)$|\\b(%1$s)(?= ?=| roughens))".formatted(anyOf(Symbols.LATEX))
              + "|\\b(?<mantissa>\\d(\\.\\d+)?)e(?<sign>[-+])0*(?<power>\\d{1,3})\\b"
              + "|(?<nothing>(?<=^|[\\[ ])-(?=$|[\\], ]))|(?<arrow> > )|(?<equals> ?= ?)");

  private LatexText() {}

  /** The tables' own words and numbers, with symbols for the parameters. */
  static String typeset(String text) {
    String named = text;
    // Underscores part words, except in a parameter that has a symbol.
    if (Symbols.LATEX.keySet().stream().noneMatch(key -> key.equals(text.split("=", -1)[0]))) {
      named = text.replace('_', ' ');
    }
    StringBuilder set = new StringBuilder();
    Matcher found = OWN.matcher(named);
    int done = 0;
    while (found.find()) {
      set.append(escape(named.substring(done, found.start()))).append(typeset(found));
      done = found.end();
    }
    return set + escape(named.substring(done));
  }

  private static String typeset(Matcher found) {
    if (found.group("phrase") != null) {
      return PHRASES.getOrDefault(found.group(), "");
    } else if (found.group("symbol") != null) {
      return "$" + Symbols.LATEX.get(found.group()) + "$";
    } else if (found.group("mantissa") != null) {
      return "$%s{\\times}10^{%s%s}$"
          .formatted(
              found.group("mantissa"), found.group("sign").replace("+", ""), found.group("power"));
    }
    return found.group("nothing") != null
        ? "--"
        : found.group("arrow") != null ? " $\\to$ " : "~=~";
  }

  /** The longest first, so that none hides one that starts with it. */
  private static String anyOf(Map<String, String> words) {
    return words.keySet().stream()
        .sorted(Comparator.comparingInt(String::length).reversed())
        .map(Pattern::quote)
        .collect(Collectors.joining("|"));
  }

  /** Any text, character for character. */
  static String escape(String text) {
    String plain =
        SPECIAL
            .matcher(text)
            .replaceAll(found -> Matcher.quoteReplacement(escape(found.group().codePointAt(0))));
    return MINUS.matcher(plain).replaceAll("\\\\ensuremath{-}");
  }

  private static String escape(int character) {
    return switch (character) {
      case '#', '$', '%', '&', '_', '{', '}' -> "\\" + (char) character;
      case '\\' -> "\\textbackslash{}";
      case '~' -> "\\textasciitilde{}";
      case '^' -> "\\textasciicircum{}";
      case '|' -> "\\textbar{}";
      case '<', '>' -> "$" + (char) character + "$";
      case '−' -> "\\ensuremath{-}";
      case 'π' -> "\\ensuremath{\\pi}";
      default -> accented(character);
    };
  }

  /** A letter such as the é of a file's name, or else the character's number. */
  private static String accented(int character) {
    String parts = Normalizer.normalize(Character.toString(character), Normalizer.Form.NFD);
    int accent = parts.matches("[A-Za-z].") ? ACCENTS.indexOf(parts.charAt(1)) : -1;
    return accent < 0
        ? String.format(Locale.ROOT, "[U+%04X]", character)
        : "\\" + ACCENT_COMMANDS.charAt(accent) + "{" + parts.charAt(0) + "}";
  }
}
