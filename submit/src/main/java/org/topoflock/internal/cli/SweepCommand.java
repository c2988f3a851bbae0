package org.topoflock.internal.cli;

import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.cli.options.ClusterOptions;
import org.topoflock.internal.cli.options.ConfOptions;
import org.topoflock.internal.cli.options.EngineOptions;
import org.topoflock.internal.cli.options.Study;
import org.topoflock.internal.spark.SparkOptions;
import org.topoflock.internal.store.Store;
import org.topoflock.simulation.Device;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code sweep}: checks all the input, and only then touches the store and starts Spark. */
@Command(
    name = "sweep",
    description = "Simulates the runs that the store lacks, then analyses them.",
    footer = {
      "  topoflock sweep conf/quickstart.conf",
      "  topoflock sweep my.conf --set seeds=50 --out /scratch/mills",
      "  topoflock sweep my.conf --master spark://head:7077 --out hdfs://nn/mills",
      "",
      "Stop it at any time. The same command goes on where it left off."
    })
final class SweepCommand implements Callable<Integer> {
  @Spec private CommandSpec command;
  @Mixin private ConfOptions conf;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "The store: a folder or a Hadoop URI. The default is results/NAME for NAME.conf.")
  private @Nullable String out;

  @Mixin private EngineOptions engine;

  @Option(names = "--no-analysis", description = "Stop after simulating.")
  private boolean noAnalysis;

  @Mixin private ClusterOptions spark;

  @Override
  public Integer call() {
    Study study = conf.load();
    SparkOptions options = spark.options();
    if (options.isEmbedded()) {
      // Fail on a missing engine before writing anything. On a cluster, only the executors need the
      // engine.
      Device.choose(engine.kind());
    }
    Store store = Store.create(out == null ? study.defaultStore() : out);
    return new SweepSession(study, store, command.commandLine())
        .run(options, conf.jars(), engine.kind(), !noAnalysis);
  }
}
