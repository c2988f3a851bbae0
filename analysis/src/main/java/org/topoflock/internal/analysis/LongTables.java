package org.topoflock.internal.analysis;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.ensemble.Curves;
import org.topoflock.internal.ensemble.Ensemble;
import org.topoflock.internal.ensemble.PointSummary;
import org.topoflock.internal.ensemble.Results;
import org.topoflock.internal.ensemble.RunOutcome;
import org.topoflock.internal.point.Coordinate;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.tables.RunTables;
import org.topoflock.internal.tables.TableSchema;
import org.topoflock.model.Parameters;

/**
 * Writes the tables whose length grows with the number of runs. Executors render their rows in
 * sorted parts.
 */
final class LongTables {
  /** The order of the table of outcomes. */
  private static final Comparator<Run> BY_POINT_AND_SEED =
      Comparator.comparing(Run::parameters, Coordinate.ORDER).thenComparingLong(Run::seed);

  private static final int POINTS_A_PART = 50;

  private LongTables() {}

  static void writeOutcomes(
      JavaSparkContext spark, RunScan scan, Results results, TableFiles files) {
    List<Coordinate> varying = results.varying();
    List<Run> runs =
        scan.covered().stream().map(RunScan.Covered::run).sorted(BY_POINT_AND_SEED).toList();
    List<Run> starts =
        IntStream.iterate(
                TableFiles.ROWS_A_PART,
                row -> row < runs.size(),
                row -> row + TableFiles.ROWS_A_PART)
            .mapToObj(runs::get)
            .toList();
    Broadcast<Map<Parameters, Point>> points =
        spark.broadcast(
            results.points().stream()
                .map(PointSummary::point)
                .collect(Collectors.toMap(point -> Point.key(point.parameters()), point -> point)));
    TableSchema schema = RunTables.OUTCOMES.schema(varying);
    files.write(
        schema,
        inParts(
                scan.outcomes()
                    .keyBy(
                        each ->
                            Math.abs(
                                Collections.binarySearch(starts, each.run(), BY_POINT_AND_SEED)
                                    + 1)),
                starts.size() + 1)
            .map(
                part -> {
                  List<RunTables.Entry> entries =
                      part.stream()
                          .sorted(Comparator.comparing(RunOutcome::run, BY_POINT_AND_SEED))
                          .map(
                              each ->
                                  RunTables.Entry.of(
                                      Objects.requireNonNull(
                                          points.value().get(Point.key(each.run().parameters()))),
                                      each))
                          .toList();
                  return TableFiles.Part.of(schema, RunTables.OUTCOMES.rows(entries, varying));
                }));
  }

  static void writeCurves(JavaRDD<Ensemble> ensembles, Results results, TableFiles files) {
    List<Coordinate> varying = results.varying();
    List<Parameters> starts =
        IntStream.iterate(
                POINTS_A_PART,
                point -> point < results.points().size(),
                point -> point + POINTS_A_PART)
            .mapToObj(point -> results.points().get(point).point().parameters())
            .toList();
    JavaRDD<List<Ensemble>> parts =
        inParts(
                ensembles.keyBy(
                    each ->
                        Math.abs(
                            Collections.binarySearch(
                                    starts, each.point().parameters(), Coordinate.ORDER)
                                + 1)),
                starts.size() + 1)
            .map(
                part ->
                    part.stream()
                        .sorted(
                            Comparator.comparing(
                                each -> each.point().parameters(), Coordinate.ORDER))
                        .toList());
    TableSchema survival = RunTables.SURVIVAL.schema(varying);
    files.write(
        survival,
        parts.map(
            part ->
                TableFiles.Part.of(
                    survival,
                    RunTables.SURVIVAL.rows(
                        part.stream().map(Curves::survival).flatMap(List::stream).toList(),
                        varying))));
    TableSchema incidence = RunTables.INCIDENCE.schema(varying);
    files.write(
        incidence,
        parts.map(
            part ->
                TableFiles.Part.of(
                    incidence,
                    RunTables.INCIDENCE.rows(
                        part.stream().map(Curves::incidence).flatMap(List::stream).toList(),
                        varying))));
  }

  /**
   * Groups values into one partition per part, in order. Part numbers hash to themselves, so part i
   * lands in partition i.
   */
  static <T> JavaRDD<List<T>> inParts(JavaPairRDD<Integer, T> byPart, int parts) {
    return byPart.partitionBy(new HashPartitioner(parts)).values().glom();
  }
}
