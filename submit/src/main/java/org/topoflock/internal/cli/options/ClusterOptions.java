package org.topoflock.internal.cli.options;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.spark.SparkOptions;
import picocli.CommandLine.Option;

/** The options of a command that starts Spark. */
public final class ClusterOptions {
  @Option(
      names = "--master",
      paramLabel = "URL",
      description =
          "A Spark master, such as spark://host:7077, or local[4] for four cores of this machine."
              + " The default is embedded Spark on every core.")
  private @Nullable String master;

  @Option(
      names = "--spark-conf",
      paramLabel = "KEY=VALUE",
      description = "A setting of Spark's own, such as spark.ui.enabled=true. May be repeated.")
  private Map<String, String> settings = new LinkedHashMap<>();

  public SparkOptions options() {
    return new SparkOptions(Optional.ofNullable(master), settings);
  }
}
