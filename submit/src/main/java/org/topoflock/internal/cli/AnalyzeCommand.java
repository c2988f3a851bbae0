package org.topoflock.internal.cli;

import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaSparkContext;
import org.topoflock.internal.analysis.Analysis;
import org.topoflock.internal.cli.options.ClusterOptions;
import org.topoflock.internal.cli.options.OverrideOptions;
import org.topoflock.internal.cli.terminal.Warnings;
import org.topoflock.internal.config.Configuration;
import org.topoflock.internal.ensemble.AnalysisSettings;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.spark.SparkOptions;
import org.topoflock.internal.store.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code analyze}: starts from the settings of the store's last sweep, and simulates nothing. */
@Command(
    name = "analyze",
    description = "Writes the tables and the report of a store, finished or not.",
    footer = {
      "  topoflock analyze results/quickstart",
      "  topoflock analyze results/quickstart --set analysis.dwell=2",
      "",
      "Keys under analysis: dwell, relaxation, order, coherence, dominance, angle,",
      "band, sensitivity, horizon, resamples, bootstrap-seed."
    })
final class AnalyzeCommand implements Callable<Integer> {
  @Spec private CommandSpec command;

  @Parameters(index = "0", paramLabel = "DIR", description = "The store that a sweep wrote.")
  private String folder;

  @Mixin private OverrideOptions overrides;
  @Mixin private ClusterOptions spark;

  @Override
  public Integer call() {
    Consumer<String> warn = Warnings.of(command);
    SparkOptions options = spark.options();
    Store store = Store.open(folder);
    Configuration configuration =
        Configuration.stored(store.plans().lastConfiguration().orElse(""), overrides.values());
    AnalysisSettings settings = AnalysisSettings.read(configuration.root());
    configuration.check().forEach(warn);
    if (store.runs().files().isEmpty() && store.plans().runs().isEmpty()) {
      throw new BadInputException(store + " holds no run to analyse");
    }
    command.commandLine().getOut().print(Session.analyse(options, store, settings, warn));
    return Main.DONE;
  }

  /** Apart, so that other commands never load Spark. */
  private static final class Session {
    static String analyse(
        SparkOptions options, Store store, AnalysisSettings settings, Consumer<String> warn) {
      try (JavaSparkContext context = options.start(store)) {
        return Analysis.run(context, store, settings, warn);
      }
    }
  }
}
