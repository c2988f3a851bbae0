package org.topoflock.internal.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
import org.topoflock.internal.ensemble.AnalysisSettings;
import org.topoflock.internal.ensemble.Ensemble;
import org.topoflock.internal.ensemble.PathFrequency;
import org.topoflock.internal.ensemble.Results;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.internal.report.PointFigure;
import org.topoflock.internal.report.Report;
import org.topoflock.internal.report.RunPanel;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.tables.PointTables;
import org.topoflock.internal.tables.TerminalText;
import org.topoflock.model.Parameters;
import scala.Tuple2;

/** Turns a store, finished or not, into the tables and the report in its analysis folder. */
public final class Analysis {
  static final String FOLDER = "analysis";
  private static final String REPORT = FOLDER + "/report.html";

  private Analysis() {}

  /**
   * Writes every table and the report.
   *
   * @param warnings is told of each run file that is left out
   * @return the persistence, transitions and convergence tables, for a terminal
   */
  public static String run(
      JavaSparkContext spark, Store store, AnalysisSettings settings, Consumer<String> warnings) {
    JavaRDD<Ensemble> ensembles =
        Ensembles.of(spark, store, settings, warnings).persist(StorageLevel.MEMORY_AND_DISK());
    try {
      Results results = Summaries.collect(ensembles, settings);
      if (results.points().isEmpty()) {
        throw new BadInputException(store + " holds no run to analyse");
      }
      TableFiles.write(store, ensembles, results);
      Map<Parameters, PointFigure> figures = figures(ensembles, Report.pointsToDraw(results));
      Map<String, RunPanel> panels = panels(spark, store, settings, RunPanel.choose(results));
      String title = store.location().replaceAll("[/\\\\]+$", "").replaceAll(".*[/\\\\]", "");
      String thresholds = settings.describe();
      store
          .folder()
          .write(
              REPORT,
              out ->
                  out.write(
                      Report.html(title, thresholds, results, figures, panels).getBytes(UTF_8)));
      return PointTables.headline(results).stream()
              .map(table -> TerminalText.of(table.heading(), table.rows()))
              .collect(Collectors.joining("\n"))
          + "\nReport, beside all the tables: "
          + store.folder().locate(REPORT)
          + "\n";
    } finally {
      ensembles.unpersist(false);
    }
  }

  private static Map<Parameters, PointFigure> figures(
      JavaRDD<Ensemble> ensembles, Set<Parameters> wanted) {
    return ensembles
        .filter(ensemble -> wanted.contains(ensemble.point().parameters()))
        .mapToPair(
            ensemble -> new Tuple2<>(ensemble.point().parameters(), PointFigure.of(ensemble)))
        .collectAsMap();
  }

  private static Map<String, RunPanel> panels(
      JavaSparkContext spark, Store store, AnalysisSettings settings, List<PathFrequency> paths) {
    return Ensembles.spread(spark, paths.stream().map(PathFrequency::typicalRun).toList())
        .mapToPair(
            id -> {
              StoredRun stored = store.runs().read(RunFiles.nameOf(id), RunFiles.Outlines.READ);
              Outcome outcome =
                  Outcome.of(stored.run().parameters(), stored.samples(), settings.thresholds());
              return new Tuple2<>(id, RunPanel.of(stored.run().seed(), stored.samples(), outcome));
            })
        .collectAsMap();
  }
}
