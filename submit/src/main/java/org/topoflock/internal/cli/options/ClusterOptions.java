package org.topoflock.internal.cli.options;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.spark.SparkOptions;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of a command that starts Spark. */
public final class ClusterOptions {
  @Option(
      names = "--master",
      paramLabel = "URL",
      description =
          "A Spark master, such as spark://host:7077, local[4] for four cores of this machine, or"
              + " slurm for the nodes of the Slurm job that this is in."
              + " The default is embedded Spark on every core.")
  private @Nullable String master;

  @Mixin private SparkSettings settings;

  public SparkOptions options() {
    return new SparkOptions(Optional.ofNullable(master), settings.apply());
  }
}
