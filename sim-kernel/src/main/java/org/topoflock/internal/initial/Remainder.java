package org.topoflock.internal.initial;

import java.util.function.DoubleBinaryOperator;

/**
 * The operator %, whose result has the divisor's sign. It is a − b⌊a/b⌋, which makes 1 % 0.1 the 0
 * that a reader expects. Where rounding spoils that, it is the exact remainder of the two doubles.
 */
final class Remainder implements DoubleBinaryOperator {
  /** Beyond this, the product of the quotient and the divisor has lost the remainder's digits. */
  static final double LARGEST_QUOTIENT = 1e9;

  private boolean corrected;

  @Override
  public double applyAsDouble(double a, double b) {
    double quotient = Math.floor(a / b);
    double plain = a - b * quotient;
    boolean sound = plain / b >= 0 && plain / b < 1 && Math.abs(quotient) < LARGEST_QUOTIENT;
    if (sound || !Double.isFinite(plain)) {
      return plain;
    }
    double truncated = a % b;
    double exact = Math.signum(truncated) == -Math.signum(b) ? truncated + b : truncated + 0.0;
    corrected |= exact != plain;
    return exact;
  }

  /** Whether a result so far has differed from a − b⌊a/b⌋. */
  boolean hasCorrected() {
    return corrected;
  }
}
