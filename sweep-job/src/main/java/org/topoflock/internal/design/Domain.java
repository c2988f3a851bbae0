package org.topoflock.internal.design;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Optional;
import org.topoflock.internal.config.Keys;
import org.topoflock.internal.config.Limits;
import org.topoflock.internal.config.Scalar;
import org.topoflock.internal.input.Origin;
import org.topoflock.internal.input.Problems;
import org.topoflock.model.Parameter;

/** The numbers that a parameter, {@code seed} or {@code seeds} admits. */
final class Domain {
  private final String key;
  private final Optional<Parameter> parameter;
  private final Problems problems;

  Domain(String key, Problems problems) {
    this.key = key;
    this.parameter = Keys.parameter(key);
    this.problems = problems;
  }

  boolean isWhole() {
    return parameter.map(each -> each.kind() == Parameter.Kind.WHOLE).orElse(true);
  }

  /**
   * Whether a range's inner values are rounded. Sizes are, but a fractional winding or seed is an
   * error.
   */
  boolean isRounded() {
    return parameter.filter(p -> p == Parameter.PARTICLES || p == Parameter.SLICES).isPresent();
  }

  /** Parses and validates a number. Records an error and returns empty if it is invalid. */
  Optional<BigDecimal> read(Scalar scalar) {
    return scalar.number(isWhole(), problems).filter(value -> admits(value, scalar.origin()));
  }

  /** Whether the value is allowed. Records an error if it is not. */
  boolean admits(BigDecimal value, Origin origin) {
    Optional<String> objection =
        parameter.isPresent() ? parameter.get().objection(value.doubleValue()) : asSeed(value);
    objection.ifPresent(reason -> problems.add(origin, key + " " + reason));
    return objection.isEmpty();
  }

  private Optional<String> asSeed(BigDecimal value) {
    long least = key.equals(Keys.SEEDS) ? 1 : 0;
    long most = key.equals(Keys.SEEDS) ? Limits.RUNS : Long.MAX_VALUE;
    if (value.stripTrailingZeros().scale() <= 0
        && value.compareTo(BigDecimal.valueOf(least)) >= 0
        && value.compareTo(BigDecimal.valueOf(most)) <= 0) {
      return Optional.empty();
    }
    BigDecimal shown = value.round(new MathContext(20));
    return Optional.of(
        "must be a whole number between " + least + " and " + most + ", not " + shown);
  }
}
