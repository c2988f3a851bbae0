package org.topoflock.internal.report;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import org.topoflock.internal.point.Coordinate;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/** Names points in the paper's notation, by the coordinates that tell them apart. */
record Labels(List<Coordinate> coordinates) {
  private static final char NO_BREAK = '\u00a0';

  private static final Map<String, String> SYMBOLS =
      Map.of(
          "particles", "N",
          "kappa", "κ",
          "sigma", "σ",
          "radius", "R",
          "jump_rate", "ν",
          "speed", "c₀",
          "nu_dt", "νΔt",
          "box_x", "Lx",
          "box_y", "Ly",
          "box_z", "Lz");

  private static final Set<Parameter> MAIN = Set.of(Parameter.KAPPA, Parameter.WINDING);

  static String symbol(Coordinate coordinate) {
    return SYMBOLS.getOrDefault(coordinate.column(), coordinate.column().replace('_', '-'));
  }

  Labels without(Coordinate... left) {
    return new Labels(coordinates.stream().filter(each -> !List.of(left).contains(each)).toList());
  }

  /** As in "mill, N = 50000"; the initial state if nothing varies. */
  String of(Parameters point) {
    String label =
        coordinates.stream()
            .filter(each -> each.value(point) != null && !goesWithoutSaying(each, point))
            .map(each -> term(each, point))
            .collect(Collectors.joining(", "));
    return label.isEmpty() ? point.initial().key() : label;
  }

  /** The label in brackets after a space, or nothing if nothing varies. */
  String aside(Parameters point) {
    return coordinates.isEmpty() ? "" : " (" + of(point) + ")";
  }

  /**
   * Whether a label omits a coordinate. When more than two vary, it omits minor ones that have
   * their default.
   */
  private boolean goesWithoutSaying(Coordinate coordinate, Parameters point) {
    Parameter parameter = coordinate.parameter();
    return parameter != null
        && coordinates.size() > 2
        && !(point.initial().uses(parameter) && MAIN.contains(parameter))
        && parameter.defaultValue().equals(OptionalDouble.of(point.get(parameter)));
  }

  static String term(Coordinate coordinate, Parameters point) {
    String prefix =
        coordinate.equals(Coordinate.INITIAL)
                || (coordinate.parameter() == null && point.field().isPresent())
            ? ""
            : symbol(coordinate) + " = ";
    return (prefix + coordinate.show(point)).replace(' ', NO_BREAK);
  }
}
