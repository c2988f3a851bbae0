package org.topoflock.internal.initial;

import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static java.lang.Math.PI;
import static java.util.Map.entry;

import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.util.FastMath;

/**
 * The functions and operators of formulas, each on values and on intervals. FastMath is plain Java,
 * and so gives the same bits on every machine.
 */
final class Operations {
  record Unary(DoubleUnaryOperator value, UnaryOperator<Interval> range) {}

  /** The domain tells whether all pairs from two finite ranges have a value. */
  record Binary(
      Pairs values, BinaryOperator<Interval> range, BiPredicate<Interval, Interval> domain) {
    Binary(Pairs values, BinaryOperator<Interval> range) {
      this(values, range, (a, b) -> true);
    }
  }

  /** An operator on many pairs of values. Each result replaces its left operand. */
  @FunctionalInterface
  interface Pairs {
    void apply(double[] left, double[] right, int count);
  }

  static final Map<String, Unary> OF_ONE =
      Map.ofEntries(
          entry("sin", new Unary(FastMath::sin, a -> a.wave(FastMath::sin, PI / 2))),
          entry("cos", new Unary(FastMath::cos, a -> a.wave(FastMath::cos, 0))),
          entry("tan", new Unary(FastMath::tan, Operations::tan)),
          entry("asin", monotone(FastMath::asin, -1, 1)),
          entry("acos", monotone(FastMath::acos, -1, 1)),
          entry("atan", monotone(FastMath::atan)),
          entry("sinh", monotone(FastMath::sinh)),
          entry("cosh", new Unary(FastMath::cosh, a -> a.abs().map(FastMath::cosh))),
          entry("tanh", monotone(FastMath::tanh)),
          entry("exp", monotone(FastMath::exp)),
          entry("log", monotone(FastMath::log, 0, POSITIVE_INFINITY)),
          entry("sqrt", monotone(Math::sqrt, 0, POSITIVE_INFINITY)),
          entry("abs", new Unary(Math::abs, Interval::abs)),
          entry("floor", monotone(Math::floor)),
          entry("ceil", monotone(Math::ceil)),
          entry("sign", monotone(Math::signum)));

  private static final Binary POWER =
      new Binary(
          each(Operations::power),
          (a, b) -> a.power(b, Operations::power),
          (a, b) -> a.low() >= 0 || (b.low() == b.high() && b.low() % 1 == 0));

  static final Map<String, Binary> OF_TWO =
      Map.ofEntries(
          entry("atan2", new Binary(each(FastMath::atan2), Operations::atan2)),
          entry("hypot", new Binary(each(FastMath::hypot), Operations::hypot)),
          entry("min", monotoneInEach(Math::min)),
          entry("max", monotoneInEach(Math::max)),
          entry("pow", POWER));

  /** All but the {@link Remainder}. A comparison is 1 or 0, and NaN if either side is. */
  static final Map<String, Binary> OPERATORS =
      Map.ofEntries(
          entry("+", new Binary(Operations::add, (a, b) -> a.corners(b, Double::sum))),
          entry("-", monotoneInEach((a, b) -> a - b)),
          entry("*", new Binary(Operations::multiply, Interval::times)),
          entry("/", new Binary(each((a, b) -> a / b), Interval::over)),
          entry("^", POWER),
          entry("<", monotoneInEach((a, b) -> a < b ? 1 : a >= b ? 0 : NaN)),
          entry("<=", monotoneInEach((a, b) -> a <= b ? 1 : a > b ? 0 : NaN)),
          entry(">", monotoneInEach((a, b) -> a > b ? 1 : a <= b ? 0 : NaN)),
          entry(">=", monotoneInEach((a, b) -> a >= b ? 1 : a < b ? 0 : NaN)));

  private Operations() {}

  static Pairs each(DoubleBinaryOperator operator) {
    return (left, right, count) -> {
      for (int i = 0; i < count; i++) {
        left[i] = operator.applyAsDouble(left[i], right[i]);
      }
    };
  }

  private static Unary monotone(DoubleUnaryOperator function) {
    return new Unary(function, a -> a.map(function));
  }

  /** A function that is defined only from one value to another. */
  private static Unary monotone(DoubleUnaryOperator function, double from, double to) {
    return new Unary(function, a -> a.clamped(from, to).map(function));
  }

  private static Binary monotoneInEach(DoubleBinaryOperator function) {
    return new Binary(each(function), (a, b) -> a.corners(b, function));
  }

  // The two commonest operators have loops of their own, which spare a call for each value.

  private static void add(double[] left, double[] right, int count) {
    for (int i = 0; i < count; i++) {
      left[i] += right[i];
    }
  }

  private static void multiply(double[] left, double[] right, int count) {
    for (int i = 0; i < count; i++) {
      left[i] *= right[i];
    }
  }

  private static double power(double base, double exponent) {
    return exponent == 2 ? base * base : FastMath.pow(base, exponent);
  }

  private static Interval tan(Interval angle) {
    return angle.meets(PI / 2, PI) ? Interval.ALL : angle.map(FastMath::tan);
  }

  private static Interval atan2(Interval y, Interval x) {
    return y.holds(0) && x.low() <= 0 ? new Interval(-PI, PI) : y.corners(x, FastMath::atan2);
  }

  private static Interval hypot(Interval a, Interval b) {
    return a.abs().corners(b.abs(), FastMath::hypot);
  }
}
