package org.topoflock.model;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;

/** The numeric parameters of a run, each with its default and the values that it admits. */
public enum Parameter {
  PARTICLES(Double.NaN, 2, 2.5e8),
  KAPPA(10, 0, 1e6),
  SIGMA(0, 0, 1e9),
  WINDING(1, -100, 100),
  POLAR_ANGLE(Math.PI / 2, 0, Math.PI),
  RADIUS(0.025, 1e-9, 1e6),
  JUMP_RATE(40, 1e-9, 1e9),
  SPEED(1, 0, 1e6),
  BOX_X(1, 1e-6, 1e6),
  BOX_Y(1, 1e-6, 1e6),
  BOX_Z(1, 1e-6, 1e6),
  NU_DT(0.01, 1e-5, 10),
  SAMPLE_EVERY(0.1, 1e-12, 1e12),
  SLICES(1000, 3, 1e5),
  // A new parameter goes after this one, with a default that leaves earlier runs as they were.
  DURATION(Double.NaN, 0, 1e12);

  private final double defaultValue;
  private final double least;
  private final double most;

  Parameter(double defaultValue, double least, double most) {
    this.defaultValue = defaultValue;
    this.least = least;
    this.most = most;
  }

  /** The name in a configuration, such as {@code jump-rate}. */
  public String key() {
    return column().replace('_', '-');
  }

  /** The name in a table, such as {@code jump_rate}. */
  public String column() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Empty for a parameter that every run must state. */
  public OptionalDouble defaultValue() {
    return Double.isNaN(defaultValue) ? OptionalDouble.empty() : OptionalDouble.of(defaultValue);
  }

  boolean isDefault(double value) {
    return value == defaultValue;
  }

  public boolean isWholeNumber() {
    return this == PARTICLES || this == WINDING || this == SLICES;
  }

  /** Why this parameter cannot take the value, in words that follow its key; empty if it can. */
  public Optional<String> objection(double value) {
    if (!Double.isFinite(value)) {
      return Optional.of("must be a finite number, not " + value);
    }
    if (isWholeNumber() && value != Math.rint(value)) {
      return Optional.of("must be a whole number, not " + BigDecimal.valueOf(value));
    }
    if (value < least || value > most) {
      return Optional.of(
          "must be between " + show(least) + " and " + show(most) + ", not " + show(value));
    }
    return Optional.empty();
  }

  static String show(double value) {
    BigDecimal decimal = BigDecimal.valueOf(value).round(new MathContext(12)).stripTrailingZeros();
    return Math.abs(decimal.scale()) <= 12 ? decimal.toPlainString() : decimal.toString();
  }
}
