package org.topoflock.internal.analysis;

import java.util.Comparator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.topoflock.internal.ensemble.AnalysisSettings;
import org.topoflock.internal.ensemble.Comparison;
import org.topoflock.internal.ensemble.Convergence;
import org.topoflock.internal.ensemble.Ensemble;
import org.topoflock.internal.ensemble.LifetimeLaw;
import org.topoflock.internal.ensemble.PointSummary;
import org.topoflock.internal.ensemble.Results;
import org.topoflock.internal.point.Coordinate;
import org.topoflock.internal.store.Store;

/** Computes the statistics of points, and between points, on the executors. */
final class Summaries {
  private Summaries() {}

  static Results collect(JavaRDD<Ensemble> ensembles, AnalysisSettings settings, Store store) {
    List<PointSummary> points =
        ensembles.map(ensemble -> PointSummary.of(ensemble, settings)).collect().stream()
            .sorted(Comparator.comparing(each -> each.point().parameters(), Coordinate.ORDER))
            .toList();
    List<Coordinate> varying =
        Coordinate.varying(
            points.stream().map(each -> each.point().parameters()).toList(),
            store.initialParticles()::nameOf);
    JavaRDD<Ensemble> finite =
        ensembles.filter(
            each -> each.point().parameters().hasParticles() && !each.point().isOfChildren());
    return new Results(
        varying,
        points,
        comparisons(ensembles, varying),
        convergence(finite, settings),
        lifetimes(finite, settings));
  }

  private static List<Comparison> comparisons(
      JavaRDD<Ensemble> ensembles, List<Coordinate> varying) {
    List<Coordinate> tested = varying.stream().filter(Comparison::appliesTo).toList();
    return ensembles
        .filter(ensemble -> ensemble.point().runs() > 0 && !ensemble.point().isExact())
        .flatMap(
            ensemble ->
                tested.stream()
                    .filter(c -> Comparison.admits(c, ensemble.point()))
                    .map(c -> Comparison.Arm.of(c, ensemble))
                    .iterator())
        .groupBy(arm -> arm.coordinate().lineThrough(arm.point().parameters()))
        .flatMap(line -> Comparison.along(line._2()).iterator())
        .collect()
        .stream()
        .sorted(
            Comparator.comparingInt((Comparison test) -> varying.indexOf(test.coordinate()))
                .thenComparing(test -> test.side().point().parameters(), Coordinate.ORDER)
                .thenComparing(test -> test.other().point().parameters(), Coordinate.ORDER))
        .toList();
  }

  private static List<LifetimeLaw> lifetimes(
      JavaRDD<Ensemble> ensembles, AnalysisSettings settings) {
    return ensembles
        .map(LifetimeLaw.Member::of)
        .groupBy(member -> Coordinate.PARTICLES.lineThrough(member.point().parameters()))
        .map(family -> LifetimeLaw.of(family._2(), settings))
        .collect()
        .stream()
        .sorted(Comparator.comparing(row -> row.family().parameters(), Coordinate.ORDER))
        .toList();
  }

  private static List<Convergence> convergence(
      JavaRDD<Ensemble> ensembles, AnalysisSettings settings) {
    return ensembles
        .map(Convergence.Member::of)
        .groupBy(member -> Coordinate.PARTICLES.lineThrough(member.point().parameters()))
        .flatMap(family -> Convergence.of(family._2(), settings).iterator())
        .collect()
        .stream()
        .sorted(Comparator.comparing(row -> row.family().parameters(), Coordinate.ORDER))
        .toList();
  }
}
