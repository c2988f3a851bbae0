package org.topoflock.internal.cli.options;

import java.util.LinkedHashMap;
import java.util.Map;
import org.topoflock.internal.input.BadInputException;
import picocli.CommandLine.Option;

/** The {@code --spark-conf} option. */
public final class SparkSettings {
  @Option(
      names = "--spark-conf",
      paramLabel = "KEY=VALUE",
      description =
          "A setting of Spark's own, such as spark.driver.memory=8g, or of Hadoop's after"
              + " spark.hadoop. May be repeated.")
  private Map<String, String> settings = new LinkedHashMap<>();

  /** Returns the settings, and puts Hadoop's in force: a store is opened before Spark starts. */
  public Map<String, String> apply() {
    settings.forEach(
        (key, value) -> {
          if (!key.startsWith("spark.")) {
            throw new BadInputException(
                "--spark-conf takes keys that start with spark., not " + key);
          }
          if (key.startsWith("spark.hadoop.")) {
            System.setProperty(key, value);
          }
        });
    return settings;
  }
}
