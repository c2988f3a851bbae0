package org.topoflock.internal.input;

import java.math.BigDecimal;
import java.math.MathContext;

/**
 * Formats finite numbers as plain decimals, without an exponent or trailing zeros, in any locale.
 */
public final class Decimals {
  private Decimals() {}

  /** Text that reads back as the same double. */
  public static String exact(double value) {
    return plain(BigDecimal.valueOf(value));
  }

  /** Rounded to so many significant digits. */
  public static String rounded(double value, int digits) {
    return plain(BigDecimal.valueOf(value).round(new MathContext(digits)));
  }

  private static String plain(BigDecimal value) {
    return value.stripTrailingZeros().toPlainString();
  }
}
