package org.topoflock.internal.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.topoflock.internal.config.HoconToken.Kind;

/**
 * Quotes the parts of a value, or of a list, that the library would reject or split. A formula or a
 * number with a decimal comma then reaches the code that reads its key intact.
 */
final class HoconValue {
  private static final Pattern RESERVED = Pattern.compile("[+\\\\^*?!@&$`:=;#/,\\p{Cntrl}]");
  private static final Pattern LEADING_ZERO = Pattern.compile(",0\\d");
  private static final Pattern LAST_NUMBER = Pattern.compile("(?<![\\w.]|[eE][-+])\\d+$");
  private static final Pattern PAIR = Pattern.compile("[-−]?\\d+,\\d+([eE].*)?");

  private final boolean list;
  private final List<String> pieces = new ArrayList<>();

  /** By their place among the pieces, the commas that may be decimal, with their numbers. */
  private final Map<Integer, String> pairs = new HashMap<>();

  /** The round brackets that are open. A comma inside them belongs to the value. */
  private int brackets;

  /** Whether values are set apart by more than a comma, which makes the pairs look decimal. */
  private boolean spaced;

  private boolean empty = true;
  private boolean started;
  private boolean gap;
  private String previous = "";

  HoconValue(boolean list) {
    this.list = list;
  }

  boolean endsAt(HoconToken token) {
    return token.kind() == Kind.CLOSE || (!list && parts(token));
  }

  void addBracketed(String text) {
    pieces.add(text);
    previous = "";
    empty = false;
  }

  void add(HoconToken token, HoconToken next) {
    if (token.isBlank() || parts(token)) {
      Matcher number = LAST_NUMBER.matcher(previous);
      if (token.kind() == Kind.COMMA && number.find() && next.text().matches("(?s)\\d.*")) {
        pairs.put(pieces.size(), number.group() + "," + next.text());
      }
      brackets = parts(token) ? 0 : brackets;
      gap |= started && token.isBlank();
      pieces.add(token.separator());
    } else {
      spaced |= gap || token.kind() == Kind.SEMICOLON;
      started = true;
      empty = false;
      pieces.add(needsQuotes(token) ? HoconToken.quoted(token.content()) : token.text());
    }
    previous = token.text();
  }

  /** The one pair of a list such as [0,5], which is read as two values. */
  Optional<String> doubtfulPair() {
    return pairs.values().stream()
        .filter(pair -> !spaced && pairs.size() == 1 && pair.startsWith("0,"))
        .findAny();
  }

  String text() {
    if (spaced) {
      pairs.keySet().forEach(at -> pieces.set(at, HoconToken.quoted(pieces.get(at))));
    }
    // The library would take the next line for a missing value.
    return empty && !list ? "\"\"" : String.join("", pieces);
  }

  private boolean parts(HoconToken token) {
    return token.kind() == Kind.NEWLINE || (token.kind() == Kind.COMMA && brackets <= 0);
  }

  private boolean needsQuotes(HoconToken token) {
    String text = token.text();
    if (token.kind() == Kind.WORD) {
      brackets += StringUtils.countMatches(text, '(') - StringUtils.countMatches(text, ')');
    }
    if (token.kind() == Kind.CHAIN && list && brackets <= 0 && !LEADING_ZERO.matcher(text).find()) {
      if (PAIR.matcher(text).matches()) {
        pairs.put(pieces.size(), text);
      }
      return false;
    }
    return switch (token.kind()) {
      case LONG_STRING, SUBSTITUTION -> false;
      case STRING -> true;
      default -> RESERVED.matcher(text).find();
    };
  }
}
