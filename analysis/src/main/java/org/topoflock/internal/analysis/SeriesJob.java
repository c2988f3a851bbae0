package org.topoflock.internal.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.ensemble.PointSummary;
import org.topoflock.internal.ensemble.Results;
import org.topoflock.internal.ensemble.WatchedRun;
import org.topoflock.internal.point.Coordinate;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.report.Limit;
import org.topoflock.internal.report.ObservedCurve;
import org.topoflock.internal.series.Quantities;
import org.topoflock.internal.series.SeriesBlocks;
import org.topoflock.internal.series.SeriesRow;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.tables.Format;
import org.topoflock.internal.tables.RunTables;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import scala.Tuple2;

/**
 * Makes the series table. Spark SQL groups the samples by point and block, sorting on disk if they
 * do not fit in memory. The table depends on no threshold, so it is reused while the runs are
 * unchanged.
 */
final class SeriesJob {
  private static final String TABLE = "series";

  /**
   * A file that records a fingerprint of the runs, and the size and date of each file made from
   * them.
   */
  private static final String STAMP = ".series";

  /** Raise this when a quantity's definition changes, so that tables made before are not kept. */
  private static final int DEFINITIONS = 4;

  private static final int ROWS_A_PART = 4 * TableFiles.ROWS_A_PART;
  private static final StructType SLICE =
      new StructType()
          .add("part", DataTypes.IntegerType, false)
          .add("point", DataTypes.IntegerType, false)
          .add("block", DataTypes.IntegerType, false)
          .add("values", DataTypes.BinaryType, false);

  /**
   * A point's place among the points, and the part of the table to which each of its blocks goes.
   */
  private record Layout(int rank, SeriesBlocks blocks, List<Integer> parts)
      implements Serializable {}

  private record Request(RunScan.Covered covered, Layout layout) implements Serializable {}

  private final List<Coordinate> varying;
  private final List<SeriesBlocks> points = new ArrayList<>();
  private final List<Request> requests = new ArrayList<>();
  private int part;
  private long rowsInPart;

  SeriesJob(Results results, List<RunScan.Covered> covered) {
    varying = results.varying();
    Map<Parameters, List<RunScan.Covered>> byPoint =
        covered.stream().collect(Collectors.groupingBy(each -> Point.key(each.run().parameters())));
    for (PointSummary summary : results.points()) {
      add(
          summary.point(),
          byPoint.getOrDefault(Point.key(summary.point().parameters()), List.of()));
    }
  }

  /** Writes the table where it is out of date, and cannot be copied from the store's own. */
  void write(JavaSparkContext spark, Store store, List<Destination> destinations) {
    List<Destination> stale =
        destinations.stream().filter(each -> !isIn(each.folder(), fingerprint(each))).toList();
    List<Destination> toMake = new ArrayList<>();
    for (Destination each : stale) {
      each.folder().delete(STAMP);
      Folder own = each.scope().folderIn(store);
      if (isIn(own, fingerprint(each))) {
        for (Format format : Format.values()) {
          each.folder().copyFrom(own, format.fileName(TABLE), format.fileName(TABLE));
        }
      } else {
        toMake.add(each);
      }
    }
    if (!toMake.isEmpty()) {
      new TableFiles(toMake, each -> each.scope().text())
          .write(RunTables.SERIES.schema(varying), compute(spark, store));
    }
    stale.forEach(each -> each.folder().writeText(STAMP, stamp(each.folder(), fingerprint(each))));
  }

  /**
   * What the report draws of the observables at some points. The table may be an earlier one that
   * was kept, so these rows are computed apart from it.
   *
   * @param compared the points whose {@link Limit#QUANTITIES} are wanted too
   */
  Map<Parameters, List<ObservedCurve>> curves(
      JavaSparkContext spark, Store store, Set<Parameters> drawn, Set<Parameters> compared) {
    List<SeriesBlocks> chosen =
        Stream.concat(ObservedCurve.choose(among(drawn)).stream(), among(compared).stream())
            .distinct()
            .toList();
    if (chosen.isEmpty()) {
      return Map.of();
    }
    Set<Point> wanted = chosen.stream().map(SeriesBlocks::point).collect(Collectors.toSet());
    List<Request> runs =
        requests.stream().filter(each -> wanted.contains(each.layout.blocks.point())).toList();
    Broadcast<Map<Integer, Layout>> layouts =
        spark.broadcast(
            runs.stream()
                .map(Request::layout)
                .collect(Collectors.toMap(Layout::rank, layout -> layout, (one, same) -> one)));
    int count = chosen.size();
    return Tasks.spread(spark, runs)
        .flatMap(request -> slices(store, request))
        .mapToPair(
            slice ->
                new Tuple2<>(new Tuple2<>(slice.getInt(1), slice.getInt(2)), (byte[]) slice.get(3)))
        .groupByKey()
        .mapToPair(
            block ->
                observedRows(
                    Objects.requireNonNull(layouts.value().get(block._1()._1())),
                    block._2(),
                    compared))
        .reduceByKey((some, more) -> Stream.concat(some.stream(), more.stream()).toList())
        .mapValues(rows -> ObservedCurve.of(rows, count))
        .collectAsMap();
  }

  private List<SeriesBlocks> among(Set<Parameters> wanted) {
    return points.stream().filter(each -> wanted.contains(each.point().parameters())).toList();
  }

  /** A block's rows of observables, at its share of the times that a curve may have. */
  private static Tuple2<Parameters, List<SeriesRow>> observedRows(
      Layout layout, Iterable<byte[]> block, Set<Parameters> compared) {
    List<String> indicators =
        compared.contains(layout.blocks.point().parameters()) ? Limit.QUANTITIES : List.of();
    List<byte[]> slices = new ArrayList<>();
    block.forEach(slices::add);
    return new Tuple2<>(
        layout.blocks.point().parameters(),
        ObservedCurve.thin(
            layout.blocks.rows(slices).stream()
                .filter(
                    row ->
                        !row.axis().isEmpty()
                            || layout.blocks.isExtra(row.quantity())
                            || indicators.contains(row.quantity()))
                .toList(),
            Math.max(2, ObservedCurve.MOST_TIMES / layout.parts.size())));
  }

  private void add(Point point, List<RunScan.Covered> runs) {
    double firstStop =
        runs.stream()
            .filter(RunScan.Covered::stoppedEarly)
            .mapToDouble(RunScan.Covered::end)
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    SeriesBlocks blocks =
        SeriesBlocks.of(
            point,
            runs.stream()
                .flatMap(run -> run.observed().stream())
                .distinct()
                .sorted(Comparator.comparing(Quantities.Observed::toString))
                .toList(),
            firstStop,
            runs.stream()
                .mapToDouble(RunScan.Covered::observedUntil)
                .min()
                .orElse(Double.POSITIVE_INFINITY));
    Layout layout = new Layout(points.size(), blocks, new ArrayList<>());
    for (int left = runs.stream().mapToInt(RunScan.Covered::samples).max().orElse(0);
        left > 0;
        left -= blocks.length()) {
      if (rowsInPart >= ROWS_A_PART) {
        part++;
        rowsInPart = 0;
      }
      layout.parts.add(part);
      // Weight rows by their number of runs, so that the parts take similar times to compute.
      rowsInPart +=
          (long) Math.min(left, blocks.length())
              * blocks.quantities().size()
              * (1 + runs.size() / 200);
    }
    points.add(blocks);
    runs.forEach(run -> requests.add(new Request(run, layout)));
  }

  private JavaRDD<TableFiles.Part> compute(JavaSparkContext spark, Store store) {
    Broadcast<List<SeriesBlocks>> shared = spark.broadcast(points);
    List<Coordinate> shown = varying;
    JavaPairRDD<Integer, TableFiles.Part> parts =
        SparkSession.builder()
            .getOrCreate()
            .createDataFrame(
                Tasks.spread(spark, requests).flatMap(request -> slices(store, request)), SLICE)
            .repartition(part + 1, functions.col("part"))
            .sortWithinPartitions("part", "point", "block")
            .javaRDD()
            .mapPartitionsToPair(slices -> render(slices, shared.value(), shown));
    return LongTables.inParts(parts, part + 1).flatMap(List::iterator);
  }

  private static Iterator<Row> slices(Store store, Request request) {
    Run run = request.covered.run();
    WatchedRun now =
        WatchedRun.upTo(
            store.runs().read(RunFiles.nameOf(run.id()), RunFiles.Outlines.SKIP), run.parameters());
    // A sweep may have made the run longer since the other tables read it.
    List<Sample> samples =
        now.samples().stream().takeWhile(sample -> sample.time() <= request.covered.end()).toList();
    Layout layout = request.layout;
    List<byte[]> slices =
        layout.blocks.cut(
            samples,
            RunScan.observations(
                store,
                new WatchedRun(run, now.engine(), now.arithmetic(), now.stoppedEarly(), samples),
                request.covered.observables(),
                new ArrayList<>()));
    return IntStream.range(0, slices.size())
        .mapToObj(
            block ->
                RowFactory.create(layout.parts.get(block), layout.rank, block, slices.get(block)))
        .iterator();
  }

  /** Renders slices as parts of the table. They must be sorted by part, point and block. */
  private static Iterator<Tuple2<Integer, TableFiles.Part>> render(
      Iterator<Row> slices, List<SeriesBlocks> points, List<Coordinate> varying) {
    List<Tuple2<Integer, TableFiles.Part>> parts = new ArrayList<>();
    List<SeriesRow> rows = new ArrayList<>();
    List<byte[]> block = new ArrayList<>();
    for (Row slice = slices.hasNext() ? slices.next() : null; slice != null; ) {
      Row next = slices.hasNext() ? slices.next() : null;
      block.add((byte[]) slice.get(3));
      if (next == null || next.getInt(1) != slice.getInt(1) || next.getInt(2) != slice.getInt(2)) {
        rows.addAll(points.get(slice.getInt(1)).rows(block));
        block.clear();
      }
      if (next == null || next.getInt(0) != slice.getInt(0)) {
        parts.add(
            new Tuple2<>(
                slice.getInt(0),
                TableFiles.Part.of(
                    RunTables.SERIES.schema(varying), RunTables.SERIES.rows(rows, varying))));
        rows.clear();
      }
      slice = next;
    }
    return parts.iterator();
  }

  private String fingerprint(Destination destination) {
    StringBuilder all = new StringBuilder(DEFINITIONS + destination.scope().text());
    points.forEach(all::append);
    requests.stream()
        .map(Request::covered)
        .map(each -> each.run().id() + " " + each.samples() + " " + each.checksum())
        .sorted()
        .forEach(all::append);
    return UUID.nameUUIDFromBytes(all.toString().getBytes(UTF_8)).toString();
  }

  private static boolean isIn(Folder folder, String fingerprint) {
    return folder.readText(STAMP).equals(Optional.of(stamp(folder, fingerprint)));
  }

  /**
   * The contents of the stamp file. It includes sizes and dates, so that a deleted or edited table
   * is noticed.
   */
  private static String stamp(Folder folder, String fingerprint) {
    return fingerprint
        + Arrays.stream(Format.values())
            .map(
                format ->
                    folder
                        .entry(format.fileName(TABLE))
                        .map(file -> file.bytes() + " " + file.modified())
                        .orElse("none"))
            .toList()
        + "\n";
  }
}
