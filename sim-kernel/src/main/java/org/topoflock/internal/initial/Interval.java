package org.topoflock.internal.initial;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/**
 * A range that holds every value of a formula in some region, NaN aside. It may hold more. An end
 * that cannot be told is infinite.
 */
record Interval(double low, double high) {
  static final Interval ALL = new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  Interval {
    low = Double.isNaN(low) ? Double.NEGATIVE_INFINITY : low;
    high = Double.isNaN(high) ? Double.POSITIVE_INFINITY : high;
  }

  static Interval between(double one, double other) {
    return new Interval(Math.min(one, other), Math.max(one, other));
  }

  boolean holds(double value) {
    return low <= value && value <= high;
  }

  boolean isFinite() {
    return Double.isFinite(low) && Double.isFinite(high);
  }

  Interval union(Interval other) {
    return new Interval(Math.min(low, other.low), Math.max(high, other.high));
  }

  Interval clamped(double least, double most) {
    return map(value -> Math.max(least, Math.min(most, value)));
  }

  /** The range of a function that only rises or only falls. */
  Interval map(DoubleUnaryOperator monotone) {
    return between(monotone.applyAsDouble(low), monotone.applyAsDouble(high));
  }

  /** The range of a function that is monotone in each argument while the other is fixed. */
  Interval corners(Interval other, DoubleBinaryOperator monotone) {
    return map(a -> monotone.applyAsDouble(a, other.low))
        .union(map(a -> monotone.applyAsDouble(a, other.high)));
  }

  Interval abs() {
    return holds(0) ? new Interval(0, map(Math::abs).high) : map(Math::abs);
  }

  Interval times(Interval other) {
    return corners(other, (a, b) -> a == 0 || b == 0 ? 0 : a * b);
  }

  Interval over(Interval divisor) {
    return divisor.holds(0) ? ALL : corners(divisor, (a, b) -> a / b);
  }

  Interval remainder(Interval divisor) {
    Interval possible = divisor.union(new Interval(0, 0));
    Interval quotient = over(divisor).map(Math::floor);
    Interval plain = corners(divisor.times(quotient), (a, b) -> a - b);
    boolean inside = plain.low > possible.low && plain.high < possible.high;
    return inside && quotient.abs().high < Remainder.LARGEST_QUOTIENT ? plain : possible;
  }

  Interval power(Interval exponent, DoubleBinaryOperator power) {
    Interval size = abs().corners(exponent, power);
    if (exponent.low != exponent.high) {
      boolean positive = low > 0 || (low == 0 && exponent.low >= 0);
      return positive ? size : new Interval(-size.high, size.high);
    } else if (Math.abs(exponent.low % 2) != 1) {
      return size;
    }
    return exponent.low < 0 && holds(0) ? ALL : corners(exponent, power);
  }

  /** The range of a sine or a cosine, given a place where it is 1. */
  Interval wave(DoubleUnaryOperator wave, double crest) {
    Interval ends = map(wave);
    return new Interval(
        meets(crest + Math.PI, 2 * Math.PI) ? -1 : ends.low,
        meets(crest, 2 * Math.PI) ? 1 : ends.high);
  }

  /** Whether it holds a value plus some whole number of periods. */
  boolean meets(double value, double period) {
    return Math.floor((high - value) / period) >= Math.ceil((low - value) / period);
  }
}
