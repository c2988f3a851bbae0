package org.topoflock.internal.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.analysis.Scope;
import org.topoflock.internal.cli.options.ClusterOptions;
import org.topoflock.internal.cli.options.ConfOptions;
import org.topoflock.internal.cli.options.EngineOptions;
import org.topoflock.internal.cli.slurm.SlurmOptions;
import org.topoflock.internal.cli.terminal.Warnings;
import org.topoflock.internal.design.Selection;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.spark.SiteSpark;
import org.topoflock.internal.spark.SparkOptions;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.study.Study;
import org.topoflock.simulation.DeviceChoice;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code sweep}: checks all the input, and only then touches the store and starts Spark. */
@Command(
    name = "sweep",
    description = "Simulates the runs that the store lacks, then analyses them.",
    footer = {
      "  topoflock sweep conf/quickstart.conf",
      "  topoflock sweep my.conf --set seeds=50 --out /scratch/mills",
      "  topoflock sweep my.conf --slurm -- --nodes=4 --exclusive --time=24:00:00",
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
          "The store: a new or empty folder, a store, or a Hadoop URI of one. The default is results/NAME for NAME.conf.")
  private @Nullable String out;

  @Mixin private EngineOptions engine;

  @Option(names = "--no-analysis", description = "Stop after simulating.")
  private boolean noAnalysis;

  @Option(
      names = "--verify",
      description = "Read every stored run again, even those that an earlier sweep has checked.")
  private boolean verify;

  @Mixin private ClusterOptions spark;
  @Mixin private SlurmOptions slurm;

  @Parameters(
      index = "1..*",
      paramLabel = "SBATCH_OPTION",
      description = "With --slurm, after --: options for sbatch, such as --nodes=4.")
  private List<String> sbatchOptions = new ArrayList<>();

  @Override
  public Integer call() {
    slurm.check(sbatchOptions);
    Study study = conf.load(out);
    SparkOptions options = spark.options();
    engine.suit(study.design().points());
    DeviceChoice devices = engine.choice();
    String location = out == null ? study.defaultStore() : out;
    Store.find(location).filter(any -> !noAnalysis).ifPresent(store -> checkTables(study, store));
    study.physicsWarnings().forEach(Warnings.of(command));
    if (slurm.submits()) {
      return slurm.submit(study, location, sbatchOptions);
    }
    if (SiteSpark.inYarnContainer() && !location.matches("/.*|[A-Za-z][\\w+.-]+:/.*")) {
      throw new BadInputException(
          "In YARN's cluster mode "
              + location
              + " would be deleted with the driver's container. Give --out a URI or an absolute path.");
    }
    if (options.isEmbedded()) {
      // Fail on a missing engine before writing anything. On a cluster, only the executors need the
      // engine. The sweep goes on with what is found here, and checks no device again.
      devices = devices.checked(devices.offer());
      devices.select();
    }
    Store store = Store.create(location);
    if (verify) {
      store.runs().forgetChecks();
    }
    return new SweepSession(study, store, command.commandLine())
        .run(options, conf.jars(), devices, !noAnalysis);
  }

  private static void checkTables(Study study, Store store) {
    Scope own = study.scope(store, store.studyNames().nameOf(study.source()), Selection.ALL);
    for (Scope scope : List.of(own, Scope.WHOLE_STORE)) {
      new TableFolder(scope.folderIn(store), /* ofAStore= */ true).check();
    }
  }
}
