package org.topoflock.internal.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.CollectionAccumulator;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.ensemble.Absences;
import org.topoflock.internal.ensemble.AnalysisSettings;
import org.topoflock.internal.ensemble.Ensemble;
import org.topoflock.internal.ensemble.Point;
import org.topoflock.internal.ensemble.RunSummary;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.records.FailedRuns.Failure;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.store.runs.UnsoundFile;
import org.topoflock.internal.store.runs.UnsoundFileException;
import org.topoflock.model.Parameters;
import scala.Tuple2;

/**
 * Reads and classifies every run on the executors, and gathers the outcomes by point. A file is one
 * whole run, so plain RDDs do, and no time goes on starting and planning Spark SQL.
 */
public final class Ensembles {
  private static final int FILES_A_TASK = 250;

  private Ensembles() {}

  /** Spreads the reading of run files over the executors. */
  public static <T> JavaRDD<T> spread(JavaSparkContext spark, List<T> items) {
    int tasks = Math.max(spark.defaultParallelism(), items.size() / FILES_A_TASK);
    return spark.parallelize(items, Math.max(1, Math.min(items.size(), tasks)));
  }

  /** Includes the points that were planned and have no finished run. */
  static JavaRDD<Ensemble> of(
      JavaSparkContext spark, Store store, AnalysisSettings settings, Consumer<String> warnings) {
    List<String> files = store.runs().files();
    CollectionAccumulator<UnsoundFile> unsound = spark.sc().collectionAccumulator();
    JavaRDD<RunSummary> summaries =
        spread(spark, files)
            .flatMap(
                name -> {
                  try {
                    return List.of(summarize(store, name, settings)).iterator();
                  } catch (UnsoundFileException e) {
                    unsound.add(e.file());
                    return Collections.emptyIterator();
                  }
                });
    Partitioner byPoint = new HashPartitioner(summaries.getNumPartitions());
    JavaPairRDD<Parameters, RunSummary> finished =
        summaries.keyBy(run -> Point.key(run.parameters())).partitionBy(byPoint);
    // Only once every file has been read is it known which runs are missing.
    finished.foreachPartition(unused -> {});
    unsound.value().stream()
        .map(file -> file + ", so the analysis leaves it out")
        .distinct()
        .sorted()
        .forEach(warnings);
    Set<String> sound = new HashSet<>(files);
    unsound.value().forEach(file -> sound.remove(file.name()));
    return finished.zipPartitions(
        spark.parallelizePairs(absences(store, sound), 1).partitionBy(byPoint), Ensembles::gather);
  }

  /** Spark's own grouping spends longer measuring these objects than it takes to compute them. */
  private static Iterator<Ensemble> gather(
      Iterator<Tuple2<Parameters, RunSummary>> finished,
      Iterator<Tuple2<Parameters, Absences>> absent) {
    Map<Parameters, List<RunSummary>> runs = new HashMap<>();
    Map<Parameters, Absences> absences = new HashMap<>();
    finished.forEachRemaining(
        run -> runs.computeIfAbsent(run._1(), point -> new ArrayList<>()).add(run._2()));
    absent.forEachRemaining(point -> absences.put(point._1(), point._2()));
    absences.keySet().forEach(point -> runs.putIfAbsent(point, List.of()));
    return runs.entrySet().stream()
        .map(point -> Ensemble.of(point.getValue(), absences.get(point.getKey())))
        .iterator();
  }

  private static RunSummary summarize(Store store, String name, AnalysisSettings settings) {
    StoredRun stored = store.runs().read(name, RunFiles.Outlines.SKIP);
    return RunSummary.of(
        stored.run().parameters(),
        stored.run().seed(),
        stored.provenance().engine().key(),
        stored.header().stoppedEarly(),
        stored.samples(),
        settings);
  }

  private static List<Tuple2<Parameters, Absences>> absences(Store store, Set<String> soundFiles) {
    Map<Parameters, Absences> byPoint = new HashMap<>();
    Set<String> failed = new HashSet<>();
    for (Failure failure : store.failures().list()) {
      Parameters run = failure.run().parameters();
      failed.add(failure.run().id());
      byPoint.merge(Point.key(run), new Absences(run, 1, 0), Absences::plus);
    }
    for (Run run : store.plans().runs()) {
      if (!failed.contains(run.id()) && !soundFiles.contains(RunFiles.nameOf(run.id()))) {
        byPoint.merge(
            Point.key(run.parameters()), new Absences(run.parameters(), 0, 1), Absences::plus);
      }
    }
    List<Tuple2<Parameters, Absences>> pairs = new ArrayList<>();
    byPoint.forEach((point, absences) -> pairs.add(new Tuple2<>(point, absences)));
    return pairs;
  }
}
