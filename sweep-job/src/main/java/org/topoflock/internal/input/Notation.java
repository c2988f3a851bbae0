package org.topoflock.internal.input;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The number format of an input, and its parser. The machine's locale is ignored. Invalid or
 * ambiguous text gets a {@link NumberFormatException} whose message is worded to follow a key.
 * Java's own parsers need a locale, and silently pick one reading of 1,500.
 */
public enum Notation {
  /** A configuration or an option, where commas and spaces separate values. */
  TYPED,
  /** A table that shows decimal points. */
  POINT,
  /** A table that shows decimal commas. */
  COMMA,
  /**
   * A table with no clear decimal mark and no semicolons. 1,500 is ambiguous, and 1.500 is a
   * decimal.
   */
  PROBABLY_POINT,
  /**
   * A table with both decimal marks, or with neither and semicolons. 1,500 and 1.500 are both
   * ambiguous.
   */
  UNKNOWN;

  private static final int LONGEST = 100;
  private static final BigDecimal PI = new BigDecimal(Math.PI);
  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)(e[-+]?\\d{1,4})?");
  private static final Pattern PART_OF_PI =
      Pattern.compile("(\\d{1,9}(?:\\.\\d+)?)? ?\\*? ?(?:pi|π)(?: ?/ ?([1-9]\\d{0,8}))?");
  private static final Pattern DASH = Pattern.compile("[\\p{Pd}−]");
  private static final Pattern SPACER =
      Pattern.compile("(?<=\\d)(_(?=\\d)|['’\u00a0\u2009\u202f](?=\\d{3}(?!\\d)))");
  private static final Pattern SPACED = Pattern.compile("[-+]?\\d{1,3}( \\d{3})+([.,]\\d+)?");
  private static final Pattern TWO_READINGS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern COMMA_GROUPS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d+)?");
  private static final Pattern POINT_GROUPS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(\\.\\d{3})+(,\\d+)?");
  private static final Pattern FRACTION = Pattern.compile("[-+]?\\d*[.,]\\d+(e[-+]?\\d+)?");

  /** Infers a table's notation from its cells. */
  static Notation of(List<String> cells, boolean semicolons) {
    boolean point = false;
    boolean comma = false;
    for (String cell : cells) {
      String text = clean(cell);
      if (FRACTION.matcher(text).matches() && !TWO_READINGS.matcher(text).matches()) {
        point |= text.contains(".");
        comma |= text.contains(",");
      }
    }
    if (point != comma) {
      return point ? POINT : COMMA;
    }
    return semicolons || comma ? UNKNOWN : PROBABLY_POINT;
  }

  /** The exact decimal value, which is within the range of a double. */
  public BigDecimal decimal(String written) {
    if (written.length() > LONGEST) {
      throw refusal(written, "");
    }
    String text = clean(written);
    Matcher part = PART_OF_PI.matcher(text);
    if (part.matches()) {
      BigDecimal times = new BigDecimal(part.group(1) == null ? "1" : part.group(1));
      BigDecimal over = new BigDecimal(part.group(2) == null ? "1" : part.group(2));
      return PI.multiply(times).divide(over, new MathContext(60));
    }
    String digits = this == TYPED ? text : withDecimalPoint(text, written);
    if (!PLAIN.matcher(digits).matches()) {
      throw refusal(written, this == TYPED && text.contains(",") ? commaAdvice() : "");
    }
    BigDecimal value = new BigDecimal(digits);
    double rounded = value.doubleValue();
    if (Double.isInfinite(rounded) || (rounded == 0 && value.signum() != 0)) {
      throw new NumberFormatException("is beyond the range of numbers: " + Messages.quote(written));
    }
    return value;
  }

  /**
   * As {@link #decimal}, for a whole number. Rejects 100.000 as ambiguous where it would read as
   * 100.
   */
  public BigDecimal whole(String written) {
    BigDecimal value = decimal(written);
    if (TWO_READINGS.matcher(clean(written)).matches() && value.scale() > 0) {
      throw twoReadings(written);
    }
    if (value.stripTrailingZeros().scale() > 0) {
      throw new NumberFormatException("must be a whole number, not " + Messages.quote(written));
    }
    return value;
  }

  /** As {@link #decimal}, and quick for the plain numbers that fill large files. */
  public double number(String written) {
    if ((this == POINT || this == COMMA) && isPlain(written, this == POINT ? '.' : ',')) {
      return Double.parseDouble(written.replace(',', '.'));
    }
    return decimal(written).doubleValue();
  }

  /**
   * Whether the fast path may parse the text. The exponent is limited to two digits, which cannot
   * overflow or underflow.
   */
  private static boolean isPlain(String text, char mark) {
    int start = text.startsWith("-") ? 1 : 0;
    int at = pastDigits(text, start);
    if (at == start || text.length() > LONGEST) {
      return false;
    }
    if (at < text.length() && text.charAt(at) == mark) {
      at = pastDigits(text, at + 1);
    }
    int rest = text.length() - at;
    return rest == 0
        || ((rest == 3 || rest == 4)
            && "eE".indexOf(text.charAt(at)) >= 0
            && "+-".indexOf(text.charAt(at + 1)) >= 0
            && pastDigits(text, at + 2) == text.length());
  }

  private static int pastDigits(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }

  private String withDecimalPoint(String cell, String written) {
    String text = SPACED.matcher(cell).matches() ? cell.replace(" ", "") : cell;
    if (TWO_READINGS.matcher(text).matches()) {
      boolean comma = text.contains(",");
      if (this == UNKNOWN || (this == PROBABLY_POINT && comma)) {
        throw twoReadings(written);
      }
      return text.replaceAll("[.,]", comma == (this == COMMA) ? "." : "");
    }
    if (COMMA_GROUPS.matcher(text).matches()) {
      return text.replace(",", "");
    }
    return (POINT_GROUPS.matcher(text).matches() ? text.replace(".", "") : text).replace(',', '.');
  }

  private static String clean(String written) {
    String joined = SPACER.matcher(Spelling.trim(written)).replaceAll("");
    StringBuilder text = new StringBuilder();
    for (char c : DASH.matcher(joined).replaceAll("-").toCharArray()) {
      // Only full-width forms are folded: folding everything would turn 10⁵ into 105.
      boolean wide = c >= '！' && c <= '～';
      text.append(wide ? Normalizer.normalize(String.valueOf(c), Normalizer.Form.NFKC) : c);
    }
    return text.toString().toLowerCase(Locale.ROOT);
  }

  private static String commaAdvice() {
    return "; write decimals with a point (0.5), thousands without commas (1_500_000), and a list"
        + " in brackets with a space after each comma ([5, 10])";
  }

  private static NumberFormatException twoReadings(String written) {
    return new NumberFormatException(
        "is ambiguous: "
            + Messages.quote(written)
            + " may have decimals or a thousands separator; write it with neither, or with more or"
            + " fewer than three decimals");
  }

  private static NumberFormatException refusal(String written, String advice) {
    return new NumberFormatException(
        written.isBlank()
            ? "has no value"
            : "must be a number, not " + Messages.quote(written) + advice);
  }
}
