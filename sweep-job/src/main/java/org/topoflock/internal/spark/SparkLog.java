package org.topoflock.internal.spark;

import java.nio.file.Path;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilder;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilderFactory;
import org.apache.logging.log4j.core.config.builder.impl.BuiltConfiguration;
import org.apache.spark.SparkConf;

/** Keeps Spark's log off the terminal. */
final class SparkLog {
  /** These write several lines for each task or file, which would dwarf a sweep of tiny runs. */
  private static final String[] TALKATIVE = {
    "org.apache.parquet",
    "org.apache.hadoop",
    "org.apache.spark.executor.Executor",
    "org.apache.spark.scheduler.TaskSetManager"
  };

  private SparkLog() {}

  static void sendTo(Path file) {
    // Initialise Spark's logging first. Under spark-submit it would otherwise overwrite ours on
    // first use.
    new SparkConf(false).initializeLogIfNecessary(false, true);
    ConfigurationBuilder<BuiltConfiguration> log =
        ConfigurationBuilderFactory.newConfigurationBuilder();
    // Log4j would report a full disk on the terminal, with a stack trace for each line lost.
    log.setStatusLevel(Level.OFF).setShutdownHook("disable");
    log.add(
        log.newAppender("file", "File")
            .addAttribute("fileName", file.toString())
            .add(
                log.newLayout("PatternLayout")
                    .addAttribute("pattern", "%d{ISO8601} %p %c{1}: %m%n%ex")));
    log.add(log.newRootLogger(Level.INFO).add(log.newAppenderRef("file")));
    for (String name : TALKATIVE) {
      log.add(log.newLogger(name, Level.WARN).addAttribute("additivity", true));
    }
    Configurator.reconfigure(log.build());
  }
}
