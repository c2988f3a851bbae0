package org.topoflock.internal.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
import org.topoflock.internal.design.Selection;
import org.topoflock.internal.ensemble.AnalysisSettings;
import org.topoflock.internal.ensemble.Ensemble;
import org.topoflock.internal.ensemble.PathFrequency;
import org.topoflock.internal.ensemble.Results;
import org.topoflock.internal.ensemble.WatchedRun;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.point.Absences;
import org.topoflock.internal.point.Coordinate;
import org.topoflock.internal.report.Limit;
import org.topoflock.internal.report.PointFigure;
import org.topoflock.internal.report.Report;
import org.topoflock.internal.report.RunPanel;
import org.topoflock.internal.report.TerminalSummary;
import org.topoflock.internal.store.Backlog;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.records.PlannedRun;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.tables.PointTables;
import org.topoflock.model.Parameters;
import scala.Tuple2;

/** Turns the runs of a store, finished or not, into a folder of tables and a report. */
public final class Analysis {
  private static final String REPORT = "report.html";
  private static final String SETTINGS = "settings.conf";
  private static final int MOST_POINTS_NAMED = 10;

  private final JavaSparkContext spark;
  private final Store store;
  private final AnalysisSettings settings;
  private final List<Destination> destinations;
  private final Scope scope;

  /** The scopes of all the destinations must hold the same runs, which are analysed once. */
  public Analysis(
      JavaSparkContext spark, Store store, AnalysisSettings settings, Destination... destinations) {
    this.spark = spark;
    this.store = store;
    this.settings = settings;
    this.destinations = List.of(destinations);
    scope = destinations[0].scope();
  }

  /**
   * Writes every table and the report, and returns a summary for a terminal.
   *
   * @param warnings is told of each run file that is left out
   */
  public String write(Consumer<String> warnings) {
    try (RunScan scan = new RunScan(spark, store, scope, settings, warnings)) {
      JavaRDD<Serialized<Ensemble[]>> packed =
          scan.ensembles(absences(scan)).persist(StorageLevel.MEMORY_AND_DISK());
      JavaRDD<Ensemble> ensembles = packed.flatMap(some -> Arrays.asList(some.value()).iterator());
      try {
        Results results = Summaries.collect(ensembles, settings, store);
        write(scan, ensembles, results);
        return TerminalSummary.of(results)
            + "\nReport, beside all the tables: "
            + destinations.get(0).folder().locate(REPORT)
            + "\n";
      } finally {
        packed.unpersist(false);
      }
    }
  }

  private void write(RunScan scan, JavaRDD<Ensemble> ensembles, Results results) {
    String block = settings.text(results.rows(each -> List.of(each.point().parameters())));
    TableFiles files = new TableFiles(destinations, each -> each.settings(store, block));
    // settings.conf marks a folder as complete, so delete it first and write it last.
    destinations.forEach(each -> each.folder().delete(SETTINGS));
    SeriesJob series = new SeriesJob(results, scan.covered());
    sideBySide(
        () -> LongTables.writeOutcomes(spark, scan, results, files),
        () -> LongTables.writeCurves(ensembles, results, files),
        () -> series.write(spark, store, destinations),
        () -> PointTables.fill(results).forEach(table -> files.write(table.schema(), table.rows())),
        () -> writeReport(scan, ensembles, series, results, block));
    destinations.forEach(each -> each.folder().writeText(SETTINGS, each.settings(store, block)));
  }

  /**
   * Runs the jobs concurrently. Each has driver-only phases, during which the executors would
   * otherwise be idle.
   */
  private static void sideBySide(Runnable... jobs) {
    ExecutorService threads = Executors.newFixedThreadPool(jobs.length);
    try {
      for (Future<Object> job :
          threads.invokeAll(Arrays.stream(jobs).map(Executors::callable).toList())) {
        job.get();
      }
    } catch (ExecutionException e) {
      ExceptionUtils.rethrow(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("The analysis was interrupted");
    } finally {
      threads.shutdown();
    }
  }

  private void writeReport(
      RunScan scan, JavaRDD<Ensemble> ensembles, SeriesJob series, Results results, String block) {
    Set<Parameters> drawn = Report.pointsToDraw(results);
    Report report =
        new Report(
            results,
            figures(ensembles, drawn),
            series.curves(
                spark,
                store,
                drawn,
                Limit.among(results).stream().flatMap(Limit::points).collect(Collectors.toSet())),
            panels(scan, RunPanel.choose(results)));
    for (Destination each : destinations) {
      String settingsText = each.settings(store, block);
      each.folder()
          .write(
              REPORT,
              out -> out.write(report.html(each.title(store), settingsText).getBytes(UTF_8)));
    }
  }

  /**
   * Counts the failed and missing runs of each point. Throws if the scope has nothing to analyse.
   */
  private Map<Parameters, Absences> absences(RunScan scan) {
    List<PlannedRun> planned =
        scope.study().map(Scope.Study::runs).orElseGet(() -> store.plans().all()).stream()
            .filter(each -> scope.where().picks(new Selection.Candidate(each.run(), "")))
            .toList();
    Backlog backlog = Backlog.of(store, planned, scan.headers());
    boolean awaited = scope.equals(Scope.WHOLE_STORE) && !backlog.toDo().isEmpty();
    if (scan.covered().isEmpty() && backlog.failed().isEmpty() && !awaited) {
      throw nothingToAnalyse(scan);
    }
    return Absences.byPoint(backlog, scan.headers().keySet());
  }

  private BadInputException nothingToAnalyse(RunScan scan) {
    if (!scan.headers().isEmpty()) {
      return scope
          .where()
          .matchesNothing(
              scope.study().map(study -> "the study " + study.name()).orElse(store.location()),
              scan.headers().values().stream()
                  .map(
                      header ->
                          new Selection.Candidate(header.run(), header.provenance().engine().key()))
                  .toList());
    }
    List<String> lines =
        new ArrayList<>(
            List.of(
                store
                    + " holds no run "
                    + scope
                        .study()
                        .map(study -> "of the study " + study.name())
                        .orElse("to analyse")));
    List<Parameters> points =
        store.runs().survey(RunFiles.Depth.FOOTERS).sound().values().stream()
            .map(header -> header.run().parameters())
            .distinct()
            .sorted(Coordinate.ORDER)
            .toList();
    points.stream()
        .limit(MOST_POINTS_NAMED)
        .forEach(point -> lines.add("it has runs with " + point));
    if (points.size() > MOST_POINTS_NAMED) {
      lines.add("and at " + Messages.count(points.size() - MOST_POINTS_NAMED, "more point"));
    }
    return new BadInputException(lines);
  }

  private static Map<Parameters, PointFigure> figures(
      JavaRDD<Ensemble> ensembles, Set<Parameters> wanted) {
    return ensembles
        .filter(ensemble -> wanted.contains(ensemble.point().parameters()))
        .mapToPair(
            ensemble -> new Tuple2<>(ensemble.point().parameters(), PointFigure.of(ensemble)))
        .collectAsMap();
  }

  /** Builds the report's single-run panels. There are few, so the driver reads the runs itself. */
  private Map<String, RunPanel> panels(RunScan scan, List<PathFrequency> paths) {
    Set<String> wanted = paths.stream().map(PathFrequency::typicalRun).collect(Collectors.toSet());
    Map<String, RunPanel> panels = new HashMap<>();
    for (RunScan.Covered each : scan.covered()) {
      String id = each.run().id();
      if (wanted.contains(id)) {
        WatchedRun run =
            WatchedRun.upTo(
                store.runs().read(RunFiles.nameOf(id), RunFiles.Outlines.READ),
                each.run().parameters());
        panels.put(
            id,
            RunPanel.of(
                store.location(),
                run,
                run.outcome(settings.thresholds()),
                RunScan.observations(store, run, each.observables(), new ArrayList<>())));
      }
    }
    return panels;
  }
}
