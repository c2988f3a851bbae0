package org.topoflock.model;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import org.topoflock.model.Parameter.Kind;

/** The values that a parameter admits, and the one that it has if none is given. */
record Values(Kind kind, Object fallback, double least, double most, List<String> choices) {
  static final double REQUIRED = Double.NaN;

  static Values real(double fallback, double least, double most) {
    return new Values(Kind.REAL, fallback, least, most, List.of());
  }

  static Values whole(double fallback, double least, double most) {
    return new Values(Kind.WHOLE, fallback, least, most, List.of());
  }

  /** The first is the default. */
  static Values choice(List<String> choices) {
    return new Values(Kind.CHOICE, choices.get(0), 0, 0, choices);
  }

  static Values formula() {
    return new Values(Kind.FORMULA, "", 0, 0, List.of());
  }

  static Values digest() {
    return new Values(Kind.DIGEST, "", 0, 0, List.of());
  }

  boolean isRequired() {
    return kind == Kind.DIGEST || fallback.equals(REQUIRED);
  }

  Optional<String> objection(Object value) {
    if ((value instanceof Number) != (fallback instanceof Number)) {
      return Optional.of("must be " + (fallback instanceof Double ? "a number" : "text"));
    }
    if (value instanceof Number number) {
      return objectionToNumber(number.doubleValue());
    }
    if (kind == Kind.CHOICE && !choices.contains(value)) {
      return Optional.of("must be one of " + String.join(", ", choices) + ", not " + value);
    }
    // Semicolons part the terms of a run's id, and the formulas of a field.
    return value.toString().contains(";")
        ? Optional.of("takes one formula, without a semicolon")
        : Optional.empty();
  }

  private Optional<String> objectionToNumber(double value) {
    if (!Double.isFinite(value)) {
      return Optional.of("must be a finite number, not " + value);
    }
    if (kind == Kind.WHOLE && value != Math.rint(value)) {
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
