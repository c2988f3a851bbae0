package org.topoflock.internal.design;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.topoflock.internal.config.Limits;
import org.topoflock.internal.config.Section;

/**
 * A range of values. It uses decimal arithmetic, so each value equals the same number typed by
 * hand.
 *
 * @param rounded whether values in between are rounded to whole numbers
 */
record Range(BigDecimal from, BigDecimal to, boolean logarithmic, boolean rounded) {
  private static final MathContext EXACT = new MathContext(60);

  /** Rounds away the error of {@code pow}, so that a log range gives exactly 1, 10, 100. */
  private static final MathContext POWER = new MathContext(12);

  /** Tolerance in counting steps: π/3 is inexact, but three such steps must still reach π. */
  private static final BigDecimal SLACK = new BigDecimal("1e-40");

  /** A sequence of values computed on demand, so that an oversized one can be rejected cheaply. */
  record Series(int count, IntFunction<BigDecimal> value) {}

  /**
   * Reads a block's {@code from}, {@code to} and {@code scale}. Records an error and returns empty
   * if the ends are invalid.
   */
  static Optional<Range> read(Section block, Domain domain) {
    block.require("from");
    block.require("to");
    Optional<BigDecimal> from = block.scalar("from").flatMap(domain::read);
    Optional<BigDecimal> to = block.scalar("to").flatMap(domain::read);
    boolean logarithmic = block.choice("scale", "linear", List.of("linear", "log")).equals("log");
    if (from.isEmpty() || to.isEmpty()) {
      return Optional.empty();
    }
    if (logarithmic && (from.get().signum() <= 0 || to.get().signum() <= 0)) {
      block.reject("scale", "= log needs from and to above zero");
      return Optional.empty();
    }
    return Optional.of(new Range(from.get(), to.get(), logarithmic, domain.isRounded()));
  }

  /**
   * The values that a block's step or count gives. Records an error and returns empty if that is
   * invalid.
   */
  Optional<Series> series(Section block, boolean whole) {
    if (block.has("step") && block.has("count")) {
      block.reject("step", "and count exclude each other; keep one of them");
      return Optional.empty();
    }
    if (block.has("step")) {
      return block.decimal("step", whole).flatMap(step -> stepped(block, step));
    }
    int count = (int) block.wholeNumber("count", 0, 1, Limits.RUNS);
    if (count == 1 && from.compareTo(to) != 0) {
      block.reject("count", "must be at least 2 to hold both ends");
      return Optional.empty();
    }
    return count == 0 ? Optional.empty() : Optional.of(new Series(count, i -> part(i, count - 1)));
  }

  /**
   * The value at a fraction in [0, 1) of the range. On a linear scale, whole numbers are equally
   * likely.
   */
  BigDecimal sample(double share, boolean whole) {
    BigDecimal exact = new BigDecimal(share);
    if (whole && !logarithmic) {
      BigDecimal choices = to.subtract(from).abs().add(BigDecimal.ONE);
      return from.min(to).add(choices.multiply(exact).setScale(0, RoundingMode.FLOOR));
    }
    BigDecimal value = between(exact);
    return whole ? value.setScale(0, RoundingMode.HALF_UP) : value;
  }

  private Optional<Series> stepped(Section block, BigDecimal step) {
    BigDecimal span = to.subtract(from);
    if (logarithmic) {
      block.reject("step", "does not go with scale = log; give a count");
    } else if (step.signum() == 0) {
      block.reject("step", "must not be zero");
    } else if (step.signum() * span.signum() < 0) {
      block.reject("step", "leads away from the end; change its sign, or swap from and to");
    } else {
      BigDecimal steps = span.divide(step, EXACT).add(SLACK);
      if (steps.compareTo(BigDecimal.valueOf(Limits.RUNS)) < 0) {
        return Optional.of(
            new Series(steps.intValue() + 1, i -> from.add(step.multiply(BigDecimal.valueOf(i)))));
      }
      block.reject("step", "gives more values than the limit of " + Limits.RUNS + " runs");
    }
    return Optional.empty();
  }

  private BigDecimal part(int index, int parts) {
    if (index == 0 || index == parts) {
      return index == 0 ? from : to;
    }
    BigDecimal steps = BigDecimal.valueOf(index);
    BigDecimal whole = BigDecimal.valueOf(parts);
    // Divide last, so that a value such as 2 stays exact when it lies a third of the way along.
    BigDecimal value =
        logarithmic
            ? between(steps.divide(whole, EXACT))
            : from.add(to.subtract(from).multiply(steps).divide(whole, EXACT));
    return rounded ? value.setScale(0, RoundingMode.HALF_UP) : value;
  }

  private BigDecimal between(BigDecimal share) {
    if (!logarithmic) {
      return from.add(to.subtract(from).multiply(share));
    }
    // StrictMath, because the values go into run ids, which must be the same on every machine.
    double power = share.doubleValue();
    double value =
        StrictMath.pow(from.doubleValue(), 1 - power) * StrictMath.pow(to.doubleValue(), power);
    return new BigDecimal(value, POWER).max(from.min(to)).min(from.max(to));
  }
}
