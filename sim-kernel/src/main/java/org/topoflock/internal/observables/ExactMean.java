package org.topoflock.internal.observables;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;

/** The mean of finite values, summed without rounding, so that their order cannot matter. */
final class ExactMean {
  private static final int FRACTION_BITS = 52;
  private static final int HALF = 26;

  /** Every double is a whole number of 2⁻¹⁰⁷⁴. */
  private static final int LEAST_POWER = Double.MIN_EXPONENT - FRACTION_BITS;

  /** By power of two above the least. Half a significand at a time leaves room for 2³⁶ terms. */
  private final long[] sums = new long[Double.MAX_EXPONENT - LEAST_POWER];

  private long count;

  void add(double value) {
    int power = Math.max(Double.MIN_EXPONENT, Math.getExponent(value)) - FRACTION_BITS;
    long significand = (long) Math.scalb(value, -power);
    sums[power - LEAST_POWER] += significand & ((1 << HALF) - 1);
    sums[power - LEAST_POWER + HALF] += significand >> HALF;
    count++;
  }

  double value() {
    BigInteger total = BigInteger.ZERO;
    for (int power = 0; power < sums.length; power++) {
      if (sums[power] != 0) {
        total = total.add(BigInteger.valueOf(sums[power]).shiftLeft(power));
      }
    }
    BigInteger divisor = BigInteger.valueOf(count).shiftLeft(-LEAST_POWER);
    return new BigDecimal(total)
        .divide(new BigDecimal(divisor), MathContext.DECIMAL128)
        .doubleValue();
  }
}
