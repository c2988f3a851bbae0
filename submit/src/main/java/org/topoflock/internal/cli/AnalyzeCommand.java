package org.topoflock.internal.cli;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.analysis.Analysis;
import org.topoflock.internal.analysis.Destination;
import org.topoflock.internal.analysis.Scope;
import org.topoflock.internal.cli.options.ClusterOptions;
import org.topoflock.internal.cli.options.OverrideOptions;
import org.topoflock.internal.cli.options.WhereOptions;
import org.topoflock.internal.cli.terminal.Warnings;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.design.Selection;
import org.topoflock.internal.ensemble.AnalysisSettings;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.spark.SparkOptions;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.study.Study;
import org.topoflock.internal.study.UsersClasses;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * {@code analyze}: takes the thresholds of the study, or else of the store's last sweep, and
 * simulates nothing.
 */
@Command(
    name = "analyze",
    description = "Writes the tables and the report of a store, finished or not.",
    footer = {
      "  topoflock analyze results/quickstart",
      "  topoflock analyze results/quickstart --set analysis.dwell=2",
      "  topoflock analyze /group/mills --study my.conf --out tables",
      "  topoflock analyze /group/mills --where 'kappa={from=5,to=20}'",
      "",
      "Keys under analysis: dwell, relaxation, window, order, coherence, dominance,",
      "angle, band, sensitivity, horizon, resamples, bootstrap-seed."
    })
final class AnalyzeCommand implements Callable<Integer> {

  @Spec private CommandSpec command;

  @Parameters(index = "0", paramLabel = "DIR", description = "The store that a sweep wrote.")
  private String folder;

  @Option(
      names = "--study",
      paramLabel = "CONF",
      description = "Only the runs that this configuration asks for, by its own thresholds.")
  private @Nullable Path conf;

  @Mixin private WhereOptions where;

  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description = "Write there, and nothing into the store.")
  private @Nullable String out;

  @Mixin private OverrideOptions overrides;
  @Mixin private ClusterOptions spark;

  @Override
  public Integer call() {
    Consumer<String> warn = Warnings.of(command);
    SparkOptions options = spark.options();
    Selection selection = where.selection();
    Store store = Store.open(folder);
    Study study =
        conf == null
            ? null
            : UsersClasses.asSweptInto(store, Study.load(conf, overrides.values(), folder, warn));
    AnalysisSettings settings = study == null ? lastSettings(store, warn) : study.analysis();
    Scope scope =
        study == null
            ? new Scope(Optional.empty(), selection)
            : study.scope(store, store.studyNames().nameOf(study.source()), selection);
    if (store.runs().files().isEmpty() && store.plans().all().isEmpty()) {
      throw new BadInputException(store + " holds no run to analyse");
    }
    Folder tables = out == null ? scope.folderIn(store) : Folder.at(out);
    Destination destination = new Destination(scope, new TableFolder(tables, out == null).claim());
    if (out == null) {
      store.parameters().update().ifPresent(warn);
    }
    command
        .commandLine()
        .getOut()
        .print(Session.analyse(options, out == null, store, settings, destination, warn));
    if (study != null && out == null) {
      store.studyNames().claim(study.source());
    }
    return Main.DONE;
  }

  private AnalysisSettings lastSettings(Store store, Consumer<String> warn) {
    Configuration configuration =
        Configuration.stored(store.plans().lastConfiguration().orElse(""), overrides.values());
    AnalysisSettings settings = AnalysisSettings.read(configuration.root());
    configuration.check().forEach(warn);
    return settings;
  }

  /**
   * The part of the command that needs Spark. It is a separate class so that other commands do not
   * load Spark's classes.
   */
  private static final class Session {
    static String analyse(
        SparkOptions options,
        boolean logInStore,
        Store store,
        AnalysisSettings settings,
        Destination destination,
        Consumer<String> warn) {
      try (JavaSparkContext spark = options.start(Optional.of(store).filter(any -> logInStore))) {
        return new Analysis(spark, store, settings, destination).write(warn);
      }
    }
  }
}
