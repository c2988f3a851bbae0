package org.topoflock.internal.report;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topoflock.internal.ensemble.Results;
import org.topoflock.internal.point.Coordinate;
import org.topoflock.internal.tables.Symbols;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/** Names points in the paper's notation, by the coordinates that tell them apart. */
record Labels(List<Coordinate> coordinates) {
  private static final char NO_BREAK = '\u00a0';

  private static final Map<String, String> SYMBOLS = Symbols.PLAIN;

  private static final Set<Parameter> MAIN =
      Set.of(Parameter.INITIAL, Parameter.KAPPA, Parameter.WINDING, Parameter.SOLVER);

  /** Their values need no name. */
  private static final Set<Parameter> BARE = Set.of(Parameter.INITIAL, Parameter.SOLVER);

  /** Durations only say how long a point was watched, so they name none. */
  static Labels of(Results results) {
    return new Labels(results.varying()).without(Coordinate.DURATION);
  }

  static String symbol(Coordinate coordinate) {
    return SYMBOLS.getOrDefault(coordinate.column(), coordinate.parameter().key());
  }

  /** The text with the name of its parameter in the place of each symbol that is not ASCII. */
  static String spelledOut(String text) {
    for (Map.Entry<String, String> each : SYMBOLS.entrySet()) {
      if (!each.getValue().matches("\\w+")) {
        text = text.replace(each.getValue() + NO_BREAK, each.getKey().replace('_', '-') + NO_BREAK);
      }
    }
    return text;
  }

  Labels without(Coordinate... left) {
    return new Labels(coordinates.stream().filter(each -> !List.of(left).contains(each)).toList());
  }

  /** As in "mill, N = 50000"; the initial state if nothing varies. */
  String of(Parameters... points) {
    String label =
        coordinates.stream()
            .filter(each -> Stream.of(points).anyMatch(point -> isWorthSaying(each, point)))
            .map(each -> range(each, List.of(points)))
            .collect(Collectors.joining(", "));
    return label.isEmpty() ? points[0].initial().key() : label;
  }

  /** The label in brackets after a space, or nothing if nothing varies. */
  String aside(Parameters... points) {
    return coordinates.isEmpty() ? "" : " (" + of(points) + ")";
  }

  /** As in "N = 5000 to 40000" or "mill or helix". */
  private static String range(Coordinate coordinate, List<Parameters> points) {
    if (!coordinate.parameter().isNumber()) {
      return points.stream()
          .filter(coordinate::isSetAt)
          .map(point -> term(coordinate, point))
          .distinct()
          .collect(Collectors.joining(" or "));
    }
    Comparator<Parameters> order = coordinate.order();
    List<Parameters> set = points.stream().filter(coordinate::isSetAt).toList();
    Parameters least = Collections.min(set, order);
    Parameters most = Collections.max(set, order);
    return term(coordinate, least)
        + (order.compare(least, most) == 0 ? "" : " to " + coordinate.show(most));
  }

  /** When more than two coordinates vary, a label omits minor ones that have their default. */
  private boolean isWorthSaying(Coordinate coordinate, Parameters point) {
    Parameter parameter = coordinate.parameter();
    boolean impliedByN =
        parameter == Parameter.SOLVER
            && point.hasParticles()
            && coordinates.contains(Coordinate.PARTICLES);
    return coordinate.isSetAt(point)
        && !impliedByN
        && (coordinates.size() <= 2
            || (point.uses(parameter) && MAIN.contains(parameter))
            || !point.isDefault(parameter));
  }

  static String term(Coordinate coordinate, Parameters point) {
    String prefix = BARE.contains(coordinate.parameter()) ? "" : symbol(coordinate) + " = ";
    return (prefix + coordinate.show(point)).replace(' ', NO_BREAK);
  }
}
