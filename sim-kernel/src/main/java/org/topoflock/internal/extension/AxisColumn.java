package org.topoflock.internal.extension;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A column with one value of a quantity along an axis, as {@code s_density_at_k_03} is. Its
 * observable gives the position in the column {@code k_03}, so a stored file explains itself.
 */
public record AxisColumn(String quantity, String axis, String positionColumn) {
  private static final Pattern NAME = Pattern.compile("(.+)_at_(([a-z]+)_\\d+)");

  /** The columns of so many positions, and then those of each quantity. */
  public static List<String> names(String axis, int count, String... quantities) {
    // Leading zeros keep the alphabet's order the axis's.
    String pattern = "%s_%0" + Integer.toString(count).length() + "d";
    List<String> positions =
        IntStream.rangeClosed(1, count)
            .mapToObj(i -> String.format(Locale.ROOT, pattern, axis, i))
            .toList();
    List<String> names = new ArrayList<>(positions);
    for (String quantity : quantities) {
      positions.forEach(position -> names.add(quantity + "_at_" + position));
    }
    return List.copyOf(names);
  }

  public static Optional<AxisColumn> parse(String column) {
    Matcher name = NAME.matcher(column);
    return name.matches()
        ? Optional.of(new AxisColumn(name.group(1), name.group(3), name.group(2)))
        : Optional.empty();
  }
}
