package org.topoflock.internal.point;

import java.io.Serializable;
import java.util.List;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/**
 * A point of the sweep, and how well its runs represent it.
 *
 * @param parameters with the duration of its longest run
 * @param runs those that finished
 * @param missing those that a sweep planned, and that neither finished nor failed
 * @param cautions what a reader of any of its figures should know
 */
public record Point(Parameters parameters, int runs, int failed, int missing, List<String> cautions)
    implements Serializable {

  public Point {
    cautions = List.copyOf(cautions);
  }

  /** The key that groups runs into points: their parameters with the duration set to zero. */
  public static Parameters key(Parameters run) {
    return run.toBuilder().set(Parameter.DURATION, 0).build();
  }

  /** Whether its one run is all there is to know, so that no figure has an interval. */
  public boolean isExact() {
    return parameters.isDeterministic();
  }

  /** Whether its runs all go on from one state of another run, and so are no independent starts. */
  public boolean isOfChildren() {
    return parameters.isChild();
  }

  /** The first of some points that differ in N, with the counts and cautions of them all. */
  public static Point pooled(List<Point> points) {
    return new Point(
        points.get(0).parameters(),
        points.stream().mapToInt(Point::runs).sum(),
        points.stream().mapToInt(Point::failed).sum(),
        points.stream().mapToInt(Point::missing).sum(),
        points.stream()
            .flatMap(
                point ->
                    point.cautions().stream()
                        .map(
                            caution -> "at N = " + point.parameters().particles() + ", " + caution))
            .toList());
  }
}
