package org.topoflock.internal.point;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.input.Decimals;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/**
 * One of the columns that locate a point.
 *
 * @param parameter null for the two that hold text
 * @param fileNames the names of particle files, by digest. They only label, so equality ignores
 *     them.
 */
public record Coordinate(
    String column, @Nullable Parameter parameter, Map<String, String> fileNames)
    implements Serializable {
  public static final Coordinate INITIAL = new Coordinate("initial", null, Map.of());
  public static final Coordinate INITIAL_FILE = new Coordinate("initial_file", null, Map.of());
  public static final Coordinate PARTICLES = of(Parameter.PARTICLES);
  public static final Coordinate DURATION = of(Parameter.DURATION);

  public static final List<Coordinate> ALL =
      Stream.concat(
              Stream.of(INITIAL, INITIAL_FILE),
              Arrays.stream(Parameter.values()).map(Coordinate::of))
          .toList();

  /** The order of rows. N is compared last, so that points that differ only in N are adjacent. */
  public static final Comparator<Parameters> ORDER = order();

  private static final int DIGEST_SHOWN = 8;

  public static Coordinate of(Parameter parameter) {
    return new Coordinate(parameter.column(), parameter, Map.of());
  }

  /**
   * The coordinates in which some of the points differ.
   *
   * @param fileName looks up the name of the particle file with a digest
   */
  public static List<Coordinate> varying(
      Collection<Parameters> points, Function<String, Optional<String>> fileName) {
    Map<String, String> names = new HashMap<>();
    points.stream()
        .flatMap(point -> point.initialDigest().stream())
        .distinct()
        .forEach(digest -> fileName.apply(digest).ifPresent(name -> names.put(digest, name)));
    return ALL.stream()
        .filter(each -> points.stream().map(each::exact).distinct().limit(2).count() > 1)
        .map(each -> each.equals(INITIAL_FILE) ? new Coordinate(each.column, null, names) : each)
        .toList();
  }

  /**
   * This coordinate of a point, as a Long, a Double or a String. initial_file is null without a
   * file or a field.
   */
  public @Nullable Object value(Parameters point) {
    if (parameter == null) {
      return equals(INITIAL)
          ? point.initial().key()
          : point.initialDigest().or(point::field).orElse(null);
    }
    if (parameter.isWholeNumber()) {
      return (long) point.get(parameter);
    }
    return point.get(parameter);
  }

  public Optional<String> fileName(Parameters point) {
    return point.initialDigest().map(fileNames::get);
  }

  /**
   * The value for display, with numbers rounded, and a digest shortened and after its file's name.
   */
  public String show(Parameters point) {
    if (parameter == null) {
      String text = exact(point);
      if (point.initialDigest().isEmpty() || equals(INITIAL)) {
        return text;
      }
      String digest = text.substring(0, Math.min(text.length(), DIGEST_SHOWN));
      return fileName(point).map(name -> name + " (" + digest + ")").orElse(digest);
    }
    // A value as short as one that somebody typed keeps its digits, which may be all that tells two
    // points apart.
    double value = point.get(parameter);
    return Decimals.rounded(
        value, Double.parseDouble(Decimals.rounded(value, 10)) == value ? 10 : 6);
  }

  /** The value with all its digits. */
  public String exact(Parameters point) {
    Object value = value(point);
    return value instanceof Double number
        ? Decimals.exact(number)
        : value == null ? "" : value.toString();
  }

  /** A key that points share if they differ only in this coordinate and in their duration. */
  public String lineThrough(Parameters point) {
    return ALL.stream()
        .filter(each -> !each.equals(DURATION) && !each.equals(this))
        .filter(each -> !(equals(INITIAL) && each.equals(INITIAL_FILE)))
        .map(each -> each.exact(point))
        .collect(Collectors.joining(" ", column + " ", ""));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Coordinate that && column.equals(that.column);
  }

  @Override
  public int hashCode() {
    return column.hashCode();
  }

  private static Comparator<Parameters> order() {
    Comparator<Parameters> order =
        Comparator.comparing(Parameters::initial).thenComparing(INITIAL_FILE::exact);
    for (Parameter parameter : Parameter.values()) {
      if (parameter != Parameter.PARTICLES && parameter != Parameter.DURATION) {
        order = order.thenComparingDouble(point -> point.get(parameter));
      }
    }
    return order.thenComparingInt(Parameters::particles);
  }
}
