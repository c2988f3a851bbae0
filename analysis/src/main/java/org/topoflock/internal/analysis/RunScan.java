package org.topoflock.internal.analysis;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.design.Selection;
import org.topoflock.internal.ensemble.AnalysisSettings;
import org.topoflock.internal.ensemble.Ensemble;
import org.topoflock.internal.ensemble.RunOutcome;
import org.topoflock.internal.ensemble.Tally;
import org.topoflock.internal.ensemble.WatchedRun;
import org.topoflock.internal.point.Absences;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.series.Quantities;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.records.PlannedRun;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.internal.store.runs.ObservationFiles;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.RunHeader;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.store.runs.UnsoundFileException;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import scala.Tuple2;

/** Reads and classifies the runs of a scope on the executors, each run once. */
final class RunScan implements AutoCloseable {
  /** A file to read, and for a study the parameters that it asks for. */
  private record Request(String file, @Nullable Parameters asked) implements Serializable {}

  /**
   * What the driver knows of a run that the tables include.
   *
   * @param run the run, with the duration up to which it is analysed
   * @param checksum a hash of its series, which differs for another engine's copy of the run
   * @param observed the columns of observables that it has
   * @param observedUntil where the first of them ends before the run does; infinite if none does
   */
  record Covered(
      Run run,
      int samples,
      double end,
      boolean stoppedEarly,
      long checksum,
      List<Quantities.Observed> observed,
      double observedUntil)
      implements Serializable {
    List<String> observables() {
      return observed.stream().map(Quantities.Observed::observable).distinct().toList();
    }
  }

  /** What one task tells the driver. The headers are those of all its sound files, by run id. */
  private record TaskIndex(
      Map<String, RunHeader> headers, List<Covered> covered, List<String> warnings)
      implements Serializable {}

  private record PointTally(Parameters point, Tally tally) implements Serializable {}

  /**
   * Everything that one task has found. Tallies are grouped by the partition that will merge them.
   * Only the index goes to the driver.
   */
  private record Batch(
      Serialized<TaskIndex> index,
      Serialized<RunOutcome[]> outcomes,
      List<Tuple2<Integer, Serialized<PointTally[]>>> tallies)
      implements Serializable {}

  private final JavaSparkContext spark;
  private final JavaRDD<Batch> batches;
  private final Partitioner byPoint;
  private final Map<String, RunHeader> headers = new HashMap<>();
  private final List<Covered> covered = new ArrayList<>();

  /** Reads the runs. {@code warnings} gets a message for each file that is left out. */
  RunScan(
      JavaSparkContext spark,
      Store store,
      Scope scope,
      AnalysisSettings settings,
      Consumer<String> warnings) {
    this.spark = spark;
    Selection where = scope.where();
    List<String> observables =
        scope.study().map(Scope.Study::observables).orElseGet(() -> store.observations().names());
    JavaRDD<Request> all = Tasks.spread(spark, requests(store, scope));
    Partitioner merging =
        new HashPartitioner(Math.max(spark.defaultParallelism(), all.getNumPartitions() / 8));
    byPoint = merging;
    batches =
        all.glom()
            .map(requests -> read(store, requests, where, observables, settings, merging))
            .persist(StorageLevel.MEMORY_AND_DISK());
    for (Serialized<TaskIndex> packed : batches.map(Batch::index).collect()) {
      TaskIndex index = packed.value();
      headers.putAll(index.headers);
      covered.addAll(index.covered);
      index.warnings.forEach(warnings);
    }
  }

  /** The sound files that were looked at, picked or not, by run id. */
  Map<String, RunHeader> headers() {
    return headers;
  }

  List<Covered> covered() {
    return covered;
  }

  JavaRDD<RunOutcome> outcomes() {
    return batches.flatMap(batch -> Arrays.asList(batch.outcomes.value()).iterator());
  }

  /**
   * One ensemble for each point that has a stored, failed or missing run. The map's keys are {@link
   * Point#key}s.
   */
  JavaRDD<Serialized<Ensemble[]>> ensembles(Map<Parameters, Absences> absences) {

    List<Tuple2<Parameters, Absences>> absent =
        absences.entrySet().stream()
            .map(point -> new Tuple2<>(point.getKey(), point.getValue()))
            .toList();
    return batches
        .flatMapToPair(batch -> batch.tallies.iterator())
        .partitionBy(byPoint)
        .zipPartitions(spark.parallelizePairs(absent, 1).partitionBy(byPoint), RunScan::merge);
  }

  @Override
  public void close() {
    batches.unpersist(false);
  }

  private static List<Request> requests(Store store, Scope scope) {
    List<String> files = store.runs().files();
    if (scope.study().isEmpty()) {
      return files.stream().map(file -> new Request(file, null)).toList();
    }
    Set<String> present = Set.copyOf(files);
    return scope.study().get().runs().stream()
        .map(PlannedRun::run)
        .map(run -> new Request(RunFiles.nameOf(run.id()), run.parameters()))
        .filter(request -> present.contains(request.file))
        .toList();
  }

  private static Batch read(
      Store store,
      List<Request> requests,
      Selection where,
      List<String> observables,
      AnalysisSettings settings,
      Partitioner byPoint) {
    TaskIndex index = new TaskIndex(new HashMap<>(), new ArrayList<>(), new ArrayList<>());
    List<RunOutcome> outcomes = new ArrayList<>();
    Map<Parameters, Tally> tallies = new HashMap<>();
    // Share one Parameters object among equal runs, so that they serialize to far fewer bytes.
    Map<Parameters, Parameters> shared = new HashMap<>();
    for (Request request : requests) {
      try {
        StoredRun stored =
            store
                .runs()
                .readIf(
                    request.file,
                    header -> {
                      Run run =
                          new Run(
                              shared.computeIfAbsent(header.run().parameters(), point -> point),
                              header.run().seed());
                      index.headers.put(
                          RunFiles.idOf(request.file),
                          new RunHeader(
                              run, header.provenance(), header.endTime(), header.stopTime()));
                      return where.picks(
                          new Selection.Candidate(
                              new Run(
                                  Objects.requireNonNullElse(request.asked, run.parameters()),
                                  run.seed()),
                              header.provenance().engine().key()));
                    })
                .orElse(null);
        if (stored != null) {
          Parameters asked = Objects.requireNonNullElse(request.asked, stored.run().parameters());
          WatchedRun watched =
              WatchedRun.upTo(stored, shared.computeIfAbsent(asked, point -> point));
          List<Observation> observed = observations(store, watched, observables, index.warnings);
          outcomes.add(
              tallies
                  .computeIfAbsent(Point.key(asked), point -> new Tally())
                  .add(watched, observed, settings));
          index.covered.add(coverageOf(watched, observed));
        }
      } catch (UnsoundFileException e) {
        index.headers.remove(RunFiles.idOf(request.file));
        index.warnings.add(
            e.file()
                + ", so the analysis leaves it out. 'topoflock sweep --verify' simulates damaged"
                + " runs again");
      }
    }
    return new Batch(
        new Serialized<>(index),
        new Serialized<>(outcomes.toArray(RunOutcome[]::new)),
        tallies.entrySet().stream()
            .map(point -> new PointTally(point.getKey(), point.getValue()))
            .collect(Collectors.groupingBy(each -> byPoint.getPartition(each.point)))
            .entrySet()
            .stream()
            .map(
                share ->
                    new Tuple2<>(
                        share.getKey(),
                        new Serialized<>(share.getValue().toArray(PointTally[]::new))))
            .toList());
  }

  /** Reads the named observables of a run, up to its last analysed sample. */
  static List<Observation> observations(
      Store store, WatchedRun run, List<String> names, List<String> warnings) {
    List<Observation> found = new ArrayList<>();
    for (String name : names) {
      String path = ObservationFiles.pathOf(name, run.run().id());
      store
          .observations()
          .readFile(name, path)
          .map(each -> each.matching(run.samples()))
          .filter(each -> !each.rows().isEmpty())
          .ifPresentOrElse(
              found::add,
              () ->
                  store
                      .folder()
                      .entry(path)
                      .ifPresent(
                          file ->
                              warnings.add(
                                  path
                                      + " is damaged, or is of another copy of the run, so the analysis leaves it out")));
    }
    return found;
  }

  private static Covered coverageOf(WatchedRun watched, List<Observation> observations) {
    List<Sample> samples = watched.samples();
    long checksum = 0;
    for (Sample sample : samples) {
      checksum = 31 * checksum + Double.doubleToLongBits(sample.gop());
    }
    for (Observation each : observations) {
      checksum = 31 * checksum + Arrays.deepHashCode(each.rows().toArray());
    }
    return new Covered(
        watched.run(),
        samples.size(),
        samples.get(samples.size() - 1).time(),
        watched.stoppedEarly(),
        checksum,
        observations.stream().flatMap(each -> Quantities.Observed.in(each).stream()).toList(),
        observations.stream()
            .filter(each -> !each.covers(samples))
            .mapToDouble(Observation::end)
            .min()
            .orElse(Double.POSITIVE_INFINITY));
  }

  private static Iterator<Serialized<Ensemble[]>> merge(
      Iterator<Tuple2<Integer, Serialized<PointTally[]>>> partial,
      Iterator<Tuple2<Parameters, Absences>> absent) {
    Map<Parameters, Tally> tallies = new HashMap<>();
    Map<Parameters, Absences> absences = new HashMap<>();
    partial.forEachRemaining(
        share ->
            Arrays.stream(share._2().value())
                .forEach(each -> tallies.merge(each.point, each.tally, Tally::addAll)));
    absent.forEachRemaining(point -> absences.put(point._1(), point._2()));
    absences.keySet().forEach(point -> tallies.computeIfAbsent(point, none -> new Tally()));
    return List.of(
            new Serialized<>(
                tallies.entrySet().stream()
                    .map(
                        point ->
                            Ensemble.of(
                                point.getKey(), point.getValue(), absences.get(point.getKey())))
                    .toArray(Ensemble[]::new)))
        .iterator();
  }
}
