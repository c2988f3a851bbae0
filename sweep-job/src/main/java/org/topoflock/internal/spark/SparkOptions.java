package org.topoflock.internal.spark;

import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.topoflock.internal.input.BadInputException;

/**
 * Where Spark runs.
 *
 * @param master empty for the one that spark-submit chose, or else embedded Spark on every core
 * @param settings Spark's own, which override this program's choices
 */
public record SparkOptions(Optional<String> master, Map<String, String> settings) {
  /** Embedded Spark on every core. */
  public static final SparkOptions EMBEDDED = new SparkOptions(Optional.empty(), Map.of());

  private static final String LOOPBACK = "127.0.0.1";
  private static final Pattern MASTER =
      Pattern.compile(
          "local(\\[(\\*|[1-9]\\d{0,4})(,\\s*[1-9]\\d*)?])?|spark://\\S+:\\d+|yarn|k8s://\\S+");

  /** Spark adds the Vector API to an executor by itself. */
  private static final String EXECUTOR_JVM =
      "-Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0"
          + " -XX:+IgnoreUnrecognizedVMOptions -XX:+UseTransparentHugePages";

  public SparkOptions {
    settings = Map.copyOf(settings);
    if (master.isPresent() && !MASTER.matcher(master.get()).matches()) {
      throw new BadInputException(
          "--master must be local[CORES], spark://HOST:PORT, yarn or k8s://URL, not "
              + master.get());
    }
    for (String key : settings.keySet()) {
      if (!key.startsWith("spark.")) {
        throw new BadInputException("--spark-conf takes keys that start with spark., not " + key);
      }
    }
  }

  /** Starts Spark with its log in the given file, or returns the one that this JVM is running. */
  public JavaSparkContext start(Path logFile) {
    SparkLog.sendTo(logFile);
    SparkConf conf = new SparkConf();
    settings.forEach(conf::set);
    master.ifPresent(conf::setMaster);
    conf.setIfMissing("spark.master", "local[*]")
        .setIfMissing("spark.app.name", "topoflock")
        .set("spark.ui.showConsoleProgress", "false")
        // Progress within a run travels with the heartbeats.
        .setIfMissing("spark.executor.heartbeatInterval", "2s");
    if (conf.get("spark.master").startsWith("local")) {
      embed(conf);
    } else {
      distribute(conf);
    }
    return JavaSparkContext.fromSparkContext(SparkContext.getOrCreate(conf));
  }

  private static void embed(SparkConf conf) {
    conf.setIfMissing("spark.driver.host", LOOPBACK)
        .setIfMissing("spark.driver.bindAddress", LOOPBACK)
        .setIfMissing("spark.ui.enabled", "false");
    if (conf.getBoolean("spark.ui.enabled", false) && System.getenv("SPARK_LOCAL_IP") == null) {
      throw new BadInputException(
          "Spark's UI would listen on every interface: set SPARK_LOCAL_IP=" + LOOPBACK);
    }
    // Embedded Spark would wait for ever for resources that it cannot schedule.
    for (String key : new String[] {"spark.task.resource.", "spark.executor.resource."}) {
      if (conf.getAllWithPrefix(key).length > 0) {
        throw new BadInputException(
            key + "* needs a cluster. Embedded Spark finds this machine's GPU without it.");
      }
    }
  }

  private static void distribute(SparkConf conf) {
    String javaOptions = "spark.executor.defaultJavaOptions";
    conf.set(javaOptions, EXECUTOR_JVM + " " + conf.get(javaOptions, ""))
        // A run of days may be pre-empted many times, and loses little each time.
        .setIfMissing("spark.task.maxFailures", "10");
    if (!conf.contains("spark.submit.deployMode")) {
      String others = conf.get("spark.jars", "");
      ownJar().ifPresent(jar -> conf.set("spark.jars", others.isEmpty() ? jar : others + "," + jar));
    }
  }

  /** What spark-submit would have sent to the executors. */
  private static Optional<String> ownJar() {
    try {
      return Optional.of(
              SparkOptions.class.getProtectionDomain().getCodeSource().getLocation().toURI())
          .map(Object::toString)
          .filter(uri -> uri.endsWith(".jar"));
    } catch (URISyntaxException e) {
      throw new IllegalStateException("The class path is not made of URIs", e);
    }
  }
}
