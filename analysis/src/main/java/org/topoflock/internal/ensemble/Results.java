package org.topoflock.internal.ensemble;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.topoflock.internal.point.Coordinate;
import org.topoflock.internal.point.Point;

/**
 * The results of an analysis that are collected on the driver, in the order of the points.
 *
 * @param varying the coordinates in which the points differ
 */
public record Results(
    List<Coordinate> varying,
    List<PointSummary> points,
    List<Comparison> comparisons,
    List<Convergence> convergence,
    List<LifetimeLaw> lifetimes) {

  /** The rows of every point, one point after another. */
  public <R> List<R> rows(Function<PointSummary, List<R>> ofPoint) {
    return points.stream().flatMap(point -> ofPoint.apply(point).stream()).toList();
  }

  /** With only some of the points' own rows. */
  public Results only(Predicate<Point> test) {
    return new Results(
        varying,
        points.stream().filter(each -> test.test(each.point())).toList(),
        comparisons,
        convergence,
        lifetimes);
  }

  public int total(ToIntFunction<Point> count) {
    return points.stream().map(PointSummary::point).mapToInt(count).sum();
  }
}
