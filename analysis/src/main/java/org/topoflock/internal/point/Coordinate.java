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
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.input.Decimals;
import org.topoflock.internal.store.runs.Columns;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/**
 * A parameter, as one of the columns that locate a point.
 *
 * @param fileNames the names of particle files, by digest. They only label, so equality ignores
 *     them.
 */
public record Coordinate(Parameter parameter, Map<String, String> fileNames)
    implements Serializable {
  public static final Coordinate INITIAL = of(Parameter.INITIAL);
  public static final Coordinate PARTICLES = of(Parameter.PARTICLES);
  public static final Coordinate DURATION = of(Parameter.DURATION);

  /** The start's definition comes first, which is how rows are sorted and points are named. */
  public static final List<Coordinate> ALL =
      Arrays.stream(Parameter.values())
          .sorted(
              Comparator.comparing(each -> each != Parameter.INITIAL && each.defines().isEmpty()))
          .map(Coordinate::of)
          .toList();

  /** The order of rows. N is compared last, so that points that differ only in N are adjacent. */
  public static final Comparator<Parameters> ORDER =
      ALL.stream()
          .filter(each -> !each.equals(PARTICLES) && !each.equals(DURATION))
          .map(Coordinate::order)
          .reduce(Comparator::thenComparing)
          .orElseThrow()
          .thenComparingInt(Parameters::particles);

  private static final int DIGEST_SHOWN = 8;

  public static Coordinate of(Parameter parameter) {
    return new Coordinate(parameter, Map.of());
  }

  public String column() {
    return parameter.column();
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
        .map(Coordinate::parameter)
        .filter(each -> of(each).variesAmong(points))
        .map(each -> new Coordinate(each, each == Parameter.INITIAL_FILE ? names : Map.of()))
        .toList();
  }

  /**
   * What a table holds of a point: a Long, a Double or a String. Only initial_file and a number
   * that the solver takes to a limit can be null, since pandas leaves such rows out of its groups.
   */
  public @Nullable Object stored(Parameters point) {
    if (point.takesToALimit(parameter)) {
      return null;
    }
    Object value = Columns.valueOf(parameter, point);
    if (parameter.kind() == Parameter.Kind.WHOLE) {
      return (long) point.get(parameter);
    }
    return parameter == Parameter.INITIAL_FILE && value.equals("") ? null : value;
  }

  /** False where a point has no such formula, file, N or grid. */
  public boolean isSetAt(Parameters point) {
    return !point.value(parameter).equals("")
        && !point.takesToALimit(parameter)
        && !(parameter == Parameter.CELLS && point.isDefault(parameter));
  }

  private boolean variesAmong(Collection<Parameters> points) {
    return points.stream()
            .filter(at -> !at.takesToALimit(parameter))
            .map(at -> at.value(parameter))
            .distinct()
            .limit(2)
            .count()
        > 1;
  }

  public Optional<String> fileName(Parameters point) {
    return point.initialDigest().map(fileNames::get);
  }

  /**
   * The value for display, with numbers rounded, and a digest shortened and after its file's name.
   */
  public String show(Parameters point) {
    if (!parameter.isNumber()) {
      String text = exact(point);
      if (parameter.kind() != Parameter.Kind.DIGEST) {
        return text;
      }
      String digest = text.substring(0, Math.min(text.length(), DIGEST_SHOWN));
      return fileName(point).map(name -> name + " (" + digest + ")").orElse(digest);
    }
    if (!isSetAt(point)) {
      return "";
    }
    // A value as short as one that somebody typed keeps its digits, which may be all that tells two
    // points apart.
    double value = point.get(parameter);
    return Decimals.rounded(
        value, Double.parseDouble(Decimals.rounded(value, 10)) == value ? 10 : 6);
  }

  /** The value with all its digits. */
  public String exact(Parameters point) {
    if (point.takesToALimit(parameter)) {
      return "";
    }
    return parameter.isNumber() ? Decimals.exact(point.get(parameter)) : point.text(parameter);
  }

  /**
   * A key that points share if they differ only in this coordinate and in their duration. Another
   * initial state brings its own definition.
   */
  public String lineThrough(Parameters point) {
    return ALL.stream()
        .filter(each -> !each.equals(DURATION) && !each.equals(this))
        .filter(each -> !equals(INITIAL) || each.parameter.defines().isEmpty())
        .map(each -> each.exact(point))
        .collect(Collectors.joining(";", column() + ";", ""));
  }

  /** Numbers by size, choices as they are declared, and other text by the alphabet. */
  public Comparator<Parameters> order() {
    return switch (parameter.kind()) {
      case REAL, WHOLE -> Comparator.comparingDouble(point -> point.get(parameter));
      case CHOICE -> Comparator.comparingInt(at -> parameter.choices().indexOf(at.text(parameter)));
      case FORMULA, DIGEST -> Comparator.comparing(point -> point.text(parameter));
    };
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Coordinate that && parameter == that.parameter;
  }

  @Override
  public int hashCode() {
    return column().hashCode();
  }
}
