package org.topoflock.internal.spark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.spark.gpus.GpuPlugin;
import org.topoflock.internal.spark.slurm.SlurmClusterManager;
import org.topoflock.internal.store.Store;

/**
 * Where Spark runs.
 *
 * @param master empty for the one that spark-submit chose, or else embedded Spark on every core
 * @param settings Spark's own, which override this program's choices
 */
public record SparkOptions(Optional<String> master, Map<String, String> settings) {
  /** Embedded Spark on every core. */
  public static final SparkOptions EMBEDDED = new SparkOptions(Optional.empty(), Map.of());

  /** For how long a driver or an executor on a cluster may be silent. */
  private static final Duration PAUSE = Duration.ofMinutes(10);

  private static final String LOOPBACK = "127.0.0.1";
  private static final DateTimeFormatter LOG_STAMP =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'").withZone(ZoneOffset.UTC);
  private static final Pattern MASTER =
      Pattern.compile(
          "local(\\[(\\*|[1-9]\\d{0,4})(,\\s*[1-9]\\d*)?])?|spark://\\S+:\\d+|slurm|yarn|k8s://\\S+");

  /**
   * JVM options for executors, as the launcher has them. The Vector API module is not listed,
   * because Spark adds it itself.
   */
  private static final String EXECUTOR_JVM =
      "-Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0"
          + " -XX:+IgnoreUnrecognizedVMOptions -XX:+UseTransparentHugePages"
          + " -XX:G1HeapRegionSize=1m";

  public SparkOptions {
    settings = Map.copyOf(settings);
    if (master.isPresent() && !MASTER.matcher(master.get()).matches()) {
      throw new BadInputException(
          "--master must be local[CORES], spark://HOST:PORT, slurm, yarn or k8s://URL, not "
              + master.get());
    }
    String chosen = masterOf(master, settings);
    if (chosen.startsWith("local")) {
      checkEmbedded(settings);
    } else if (chosen.equals(SlurmClusterManager.MASTER)) {
      SlurmClusterManager.requireJob();
    } else if (chosen.equals("yarn")) {
      requireManager("YARN", "yarn", "YarnClusterManager");
    } else if (chosen.startsWith("k8s:")) {
      requireManager("Kubernetes", "kubernetes", "k8s/KubernetesClusterManager");
    }
  }

  /** Whether the runs are simulated in this JVM. */
  public boolean isEmbedded() {
    return masterOf(master, settings).startsWith("local");
  }

  /**
   * Starts Spark, logging to the store's {@code logs/} if that is local and writable, or else to
   * the temporary folder.
   */
  public JavaSparkContext start(Optional<Store> store) {
    String name =
        "spark-" + LOG_STAMP.format(Instant.now()) + "-" + ProcessHandle.current().pid() + ".log";
    return start(
        store
            .flatMap(each -> each.folder().localFolder())
            .map(folder -> folder.resolve("logs"))
            .filter(
                logs ->
                    Files.isWritable(Files.exists(logs) ? logs : logs.resolve("..").normalize()))
            .map(logs -> logs.resolve(name))
            .orElse(Path.of(System.getProperty("java.io.tmpdir"), "topoflock-" + name)));
  }

  /** Starts Spark with its log in the given file, or returns the one that this JVM is running. */
  public JavaSparkContext start(Path logFile) {
    SparkLog.sendTo(logFile);
    SparkConf conf = new SparkConf();
    settings.forEach(conf::set);
    master.ifPresent(conf::setMaster);
    conf.setIfMissing("spark.master", "local[*]")
        .setIfMissing("spark.app.name", "topoflock")
        // Its pages would be open to every user of the machine or the cluster.
        .setIfMissing("spark.ui.enabled", "false")
        .set("spark.ui.showConsoleProgress", "false")
        // Our only SQL query sets its own partitions, so adaptive planning would just add time.
        .setIfMissing("spark.sql.adaptive.enabled", "false")
        // Executor heartbeats carry the progress of running tasks, so send them often.
        .setIfMissing("spark.executor.heartbeatInterval", "2s");
    GpuPlugin.configure(conf);
    if (isEmbedded()) {
      embed(conf);
    } else {
      distribute(conf);
    }
    try {
      SparkContext spark = SparkContext.getOrCreate(conf);
      return isEmbedded() ? new JavaSparkContext(spark) : new GracefulSparkContext(spark);
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      String why = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
      throw new UncheckedIOException(
          new IOException("Spark did not start: " + why + " (see " + logFile + ")", e));
    }
  }

  private static String masterOf(Optional<String> master, Map<String, String> settings) {
    return master.orElse(setting(settings, "spark.master", "local"));
  }

  private static void requireManager(String cluster, String template, String manager) {
    String file = "/org/apache/spark/scheduler/cluster/" + manager + ".class";
    if (SparkOptions.class.getResource(file) == null) {
      throw new BadInputException(
          "This Spark cannot run on "
              + cluster
              + ". Point SPARK_HOME at the site's own, and use submit/cluster/spark-submit.sh as"
              + " submit/cluster/"
              + template
              + ".properties shows.");
    }
  }

  /** Spark takes system properties too, which is how spark-submit passes its settings on. */
  private static String setting(Map<String, String> settings, String key, String otherwise) {
    return settings.getOrDefault(key, System.getProperty(key, otherwise));
  }

  private static void checkEmbedded(Map<String, String> settings) {
    if (Boolean.parseBoolean(setting(settings, "spark.ui.enabled", "false"))
        && System.getenv("SPARK_LOCAL_IP") == null) {
      throw new BadInputException(
          "Spark's UI would listen on every interface: set SPARK_LOCAL_IP=" + LOOPBACK);
    }
  }

  private static void embed(SparkConf conf) {
    conf.setIfMissing("spark.driver.host", LOOPBACK)
        .setIfMissing("spark.driver.bindAddress", LOOPBACK)
        // Other users of this machine can reach loopback too. Spark makes up the secret.
        .setIfMissing("spark.authenticate", "true")
        // Otherwise a task that runs out of memory would kill the JVM with no message.
        .setIfMissing("spark.executor.killOnFatalError.depth", "0")
        // After a pause (a laptop's sleep, Ctrl-Z) Spark would give its own executor up for dead.
        .setIfMissing("spark.storage.blockManagerHeartbeatTimeoutMs", "3650d");
  }

  private static void distribute(SparkConf conf) {
    String javaOptions = "spark.executor.defaultJavaOptions";
    conf.set(javaOptions, EXECUTOR_JVM + " " + conf.get(javaOptions, ""))
        // A run of days may be pre-empted many times, and loses little each time.
        .setIfMissing("spark.task.maxFailures", "10")
        // Executors that are a few seconds late would find the runs handed out. It waits 30 s at
        // most.
        .setIfMissing("spark.scheduler.minRegisteredResourcesRatio", "1")
        // Without a locale, Java cannot open a path that has a letter beyond ASCII.
        .setIfMissing("spark.executorEnv.LC_ALL", "C.UTF-8");
    outlastPauses(conf);
    if (conf.get("spark.master").equals(SlurmClusterManager.MASTER)) {
      SlurmClusterManager.configure(conf);
    } else if (!SiteSpark.submitted()) {
      String others = conf.get("spark.jars", "");
      ownJar()
          .ifPresent(jar -> conf.set("spark.jars", others.isEmpty() ? jar : others + "," + jar));
    }
  }

  /**
   * Spark ends an executor after a count of unanswered heartbeats, which ours would reach five
   * times sooner than its own. And a driver that wakes must not take its own silence for theirs.
   */
  private static void outlastPauses(SparkConf conf) {
    long beats = PAUSE.toMillis() / conf.getTimeAsMs("spark.executor.heartbeatInterval");
    conf.setIfMissing("spark.executor.heartbeat.maxFailures", Long.toString(Math.max(1, beats)))
        .setIfMissing("spark.network.timeout", PAUSE.toSeconds() + "s");
  }

  /** This program's jar, which executors need when spark-submit has not sent it. */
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
