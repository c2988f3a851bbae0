package org.topoflock.internal.config;

import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.topoflock.internal.input.Notation;
import org.topoflock.internal.input.Origin;
import org.topoflock.internal.input.Problems;
import org.topoflock.internal.input.Spelling;

/** One value as it was written, in a configuration or in a table's cell. */
public record Scalar(String key, String text, Notation notation, Origin origin) {
  /** Converts a value. For a list, an object or a null, records an error and returns empty. */
  public static Optional<Scalar> of(String key, ConfigValue value, Problems problems) {
    Origin origin = Sources.origin(value);
    ConfigValueType type = value.valueType();
    if (type == ConfigValueType.LIST
        || type == ConfigValueType.OBJECT
        || type == ConfigValueType.NULL) {
      String found =
          type == ConfigValueType.LIST ? "a list" : type == ConfigValueType.NULL ? "null" : "{...}";
      problems.add(origin, key + " needs a single value here, not " + found);
      return Optional.empty();
    }
    // As a string, a number keeps the digits that were typed.
    String text = value.atKey("value").getString("value");
    return Optional.of(new Scalar(key, text, Notation.TYPED, origin));
  }

  /**
   * The text as the starts of hashes. Ids of digits, as in [12,034], may have read as one number.
   */
  public Stream<String> ids() {
    return Stream.of(text.split(",", -1)).map(id -> Spelling.trim(id).toLowerCase(Locale.ROOT));
  }

  public Optional<BigDecimal> number(boolean whole, Problems problems) {
    try {
      return Optional.of(whole ? notation.whole(text) : notation.decimal(text));
    } catch (NumberFormatException e) {
      problems.add(origin, key + " " + e.getMessage());
      return Optional.empty();
    }
  }
}
