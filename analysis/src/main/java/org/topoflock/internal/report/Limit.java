package org.topoflock.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.topoflock.internal.ensemble.GopTrace;
import org.topoflock.internal.ensemble.PointSummary;
import org.topoflock.internal.ensemble.Results;
import org.topoflock.internal.point.Coordinate;
import org.topoflock.internal.point.Point;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.SolverKind;

/**
 * A point at N = ∞, and those that tend to it: they have a finer solver, and differ otherwise only
 * in their sampling and in what the limit does not use.
 */
public record Limit(Parameters point, List<Parameters> approaching) {
  /** The indicators that the report draws against their limit. */
  public static final List<String> QUANTITIES =
      List.of("gop", "polarization", "unwrapped_yaw", "pitch");

  private static final int MOST_LIMITS = 12;
  private static final int MOST_APPROACHING = 8;

  /** Those that the report has room for. */
  public static List<Limit> among(Results results) {
    List<Parameters> points =
        results.points().stream()
            .map(PointSummary::point)
            .filter(point -> point.runs() > 0)
            .map(Point::parameters)
            .toList();
    List<Limit> limits = new ArrayList<>();
    for (SolverKind solver : List.of(SolverKind.KINETIC, SolverKind.MACROSCOPIC)) {
      List<Parameters> own = points.stream().filter(point -> point.solver() == solver).toList();
      if (own.isEmpty()) {
        continue;
      }
      Map<List<Object>, List<Parameters>> finer =
          points.stream()
              .filter(point -> point.solver().compareTo(solver) < 0)
              .collect(Collectors.groupingBy(point -> physics(point, own.get(0))));
      for (Parameters limit : own) {
        List<Parameters> found = finer.get(physics(limit, limit));
        if (found != null) {
          limits.add(new Limit(limit, GopTrace.thin(found, MOST_APPROACHING)));
        }
      }
    }
    return GopTrace.thin(limits, MOST_LIMITS);
  }

  public Stream<Parameters> points() {
    return Stream.concat(approaching.stream(), Stream.of(point));
  }

  /** What is left of a point in the limit that another's solver takes. */
  private static List<Object> physics(Parameters point, Parameters limit) {
    return Coordinate.ALL.stream()
        .map(Coordinate::parameter)
        .filter(each -> !limit.takesToALimit(each))
        .filter(each -> each != Parameter.SOLVER && each.role() != Parameter.Role.SAMPLING)
        .map(point::value)
        .toList();
  }
}
