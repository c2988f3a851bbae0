package org.topoflock.internal.config;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import com.typesafe.config.ConfigValueType;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.input.Origin;
import org.topoflock.internal.input.Problems;
import org.topoflock.internal.input.Spelling;

/**
 * Reads one block of a configuration strictly. A mistake is noted with its key and line, and the
 * default is returned, so that reading goes on and {@link Configuration#check} reports them all. A
 * key set to {@code null} counts as absent.
 */
public final class Section {
  private static final List<String> YES = List.of("true", "yes", "on");
  private static final List<String> NO = List.of("false", "no", "off");

  private final String prefix;
  private final ConfigObject values;
  private final Origin origin;
  private final Problems problems;
  private final Set<String> known = new LinkedHashSet<>();
  private final Map<String, Section> children = new LinkedHashMap<>();
  private final Map<String, String> missing = new LinkedHashMap<>();
  private boolean present = true;

  public Section(String prefix, ConfigObject values, Origin origin, Problems problems) {
    this.prefix = prefix;
    this.values = values;
    this.origin = origin;
    this.problems = problems;
  }

  /** The block under a key, which is empty if the key is absent. */
  public Section section(String key) {
    return children.computeIfAbsent(
        key,
        unused -> {
          if (value(key).orElse(null) instanceof ConfigObject object) {
            return new Section(prefix + key + ".", object, Sources.origin(object), problems);
          }
          if (has(key)) {
            reject(key, "must be a block, as in " + key + " { ... }");
          }
          Section absent =
              new Section(prefix + key + ".", ConfigFactory.empty().root(), origin, problems);
          absent.present = false;
          return absent;
        });
  }

  /** Whether the block was written, even with nothing in it. */
  public boolean isPresent() {
    return present;
  }

  /** The keys of a block whose keys the user chooses. */
  public List<String> keys() {
    return values.keySet().stream().sorted().toList();
  }

  public boolean has(String key) {
    return value(key).isPresent();
  }

  /** Notes a mistake if the key is absent. */
  public void require(String key) {
    if (!has(key)) {
      missing(key, "is required");
    }
  }

  /** Records an error at the key's line. The message is the key followed by the reason. */
  public void reject(String key, String reason) {
    problems.add(originOf(key), prefix + key + " " + reason);
  }

  /** Records a warning at the key's line. The message is the key followed by the reason. */
  public void warn(String key, String reason) {
    problems.warn(originOf(key), prefix + key + " " + reason);
  }

  public double number(String key, double fallback, double least, double most) {
    return optionalNumber(key, least, most).orElse(fallback);
  }

  public OptionalDouble optionalNumber(String key, double least, double most) {
    return decimal(key, false)
        .filter(value -> isWithin(key, value.doubleValue(), least, most))
        .map(value -> OptionalDouble.of(value.doubleValue()))
        .orElse(OptionalDouble.empty());
  }

  public long wholeNumber(String key, long fallback, long least, long most) {
    return decimal(key, true)
        .filter(value -> isWithin(key, value.doubleValue(), (double) least, (double) most))
        .map(value -> value.min(BigDecimal.valueOf(most)).longValue())
        .orElse(fallback);
  }

  public boolean flag(String key, boolean fallback) {
    Optional<String> word = scalar(key).map(scalar -> Spelling.plain(scalar.text()));
    if (word.isPresent() && !YES.contains(word.get()) && !NO.contains(word.get())) {
      reject(key, "must be true or false, not " + Messages.quote(word.get()));
      return fallback;
    }
    return word.map(YES::contains).orElse(fallback);
  }

  /** A positive span of wall time, which must have its unit. */
  public Duration duration(String key, Duration fallback) {
    Optional<String> text = scalar(key).map(Scalar::text);
    Optional<Duration> span = text.flatMap(Section::span);
    if (text.isPresent() && span.isEmpty()) {
      reject(
          key,
          "must be a positive time with its unit, such as 30s, 10min or 2h, not "
              + Messages.quote(text.get()));
    }
    return span.orElse(fallback);
  }

  /** One of the choices, which are in lower case with dashes. */
  public String choice(String key, String fallback, List<String> choices) {
    Optional<String> word = scalar(key).map(scalar -> Spelling.plain(scalar.text()));
    if (word.isPresent() && !choices.contains(word.get())) {
      reject(key, "cannot be " + Messages.quote(word.get()) + Spelling.advice(word.get(), choices));
      return fallback;
    }
    return word.orElse(fallback);
  }

  /** A list of names in their plain spelling, each once. A single name needs no brackets. */
  public List<String> names(String key) {
    return value(key).stream()
        .flatMap(value -> value instanceof ConfigList list ? list.stream() : Stream.of(value))
        .flatMap(item -> Scalar.of(prefix + key, item, problems).stream())
        .map(name -> Spelling.plain(name.text()))
        .distinct()
        .toList();
  }

  /** Whether a key that otherwise takes a number holds this word. */
  public boolean isWord(String key, String word) {
    return value(key)
        .filter(value -> Spelling.plain(String.valueOf(value.unwrapped())).equals(word))
        .isPresent();
  }

  public Optional<ConfigValue> value(String key) {
    known.add(key);
    return Optional.ofNullable(values.get(key))
        .filter(value -> value.valueType() != ConfigValueType.NULL);
  }

  public Optional<Scalar> scalar(String key) {
    return value(key).flatMap(value -> Scalar.of(prefix + key, value, problems));
  }

  public Optional<BigDecimal> decimal(String key, boolean whole) {
    return scalar(key).flatMap(scalar -> scalar.number(whole, problems));
  }

  public Origin originOf(String key) {
    return value(key).map(Sources::origin).orElse(origin);
  }

  /**
   * Records a missing key. The error is deferred, and dropped if an unknown key turns out to be its
   * misspelling.
   */
  void missing(String key, String reason) {
    missing.put(key, reason);
  }

  /**
   * Reports missing keys, and keys that no code has read. {@code excused} exempts an unread key,
   * given its full path and its location.
   */
  public void flagUnreadKeys(BiPredicate<String, Origin> excused) {
    List<String> choices = new ArrayList<>(known);
    children.forEach((name, child) -> child.known.forEach(key -> choices.add(name + "." + key)));
    values.forEach(
        (key, value) -> {
          Origin where = Sources.origin(value);
          if (known.contains(key)
              || value.valueType() == ConfigValueType.NULL
              || excused.test(prefix + key, where)) {
            return;
          }
          Optional<String> near =
              choices.stream()
                  .filter(
                      choice -> choice.endsWith("." + key) || choice.replace('.', '-').equals(key))
                  .findFirst()
                  .or(() -> Spelling.nearest(key, known));
          near.ifPresent(missing::remove);
          String advice =
              near.map(name -> "; did you mean " + prefix + name + "?")
                  .orElseGet(() -> Spelling.advice(key, known));
          problems.add(where, "unknown key " + Messages.quote(prefix + key) + advice);
        });
    missing.forEach(this::reject);
    children.values().forEach(child -> child.flagUnreadKeys(excused));
  }

  private boolean isWithin(String key, double value, double least, double most) {
    if (value >= least && value <= most) {
      return true;
    }
    String rule =
        most >= (double) Long.MAX_VALUE && value < least
            ? "at least " + show(least)
            : "between " + show(least) + " and " + show(most);
    reject(key, "must be " + rule + ", not " + show(value));
    return false;
  }

  private static String show(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal decimal = BigDecimal.valueOf(value).stripTrailingZeros();
    return Math.abs(decimal.scale()) <= 12 ? decimal.toPlainString() : decimal.toString();
  }

  private static Optional<Duration> span(String written) {
    String text =
        Spelling.trim(written)
            .toLowerCase(Locale.ROOT)
            .replaceFirst("mins?$", "m")
            .replaceFirst("secs?$", "s")
            .replaceFirst("hrs?$", "h");
    // The library would take a bare number for milliseconds.
    if (!text.matches("[\\d.]{1,12}\\s*[a-z]+")) {
      return Optional.empty();
    }
    try {
      Duration span = ConfigValueFactory.fromAnyRef(text).atKey("span").getDuration("span");
      return span.isZero() ? Optional.empty() : Optional.of(span);
    } catch (ConfigException noSuchUnit) {
      return Optional.empty();
    }
  }
}
