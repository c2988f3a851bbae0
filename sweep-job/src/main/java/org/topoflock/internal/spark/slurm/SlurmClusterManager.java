package org.topoflock.internal.spark.slurm;

import java.security.SecureRandom;
import java.util.HexFormat;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.ExternalClusterManager;
import org.apache.spark.scheduler.SchedulerBackend;
import org.apache.spark.scheduler.TaskScheduler;
import org.apache.spark.scheduler.TaskSchedulerImpl;
import org.topoflock.internal.input.Installation;

/**
 * Spark's plug-in for the master {@code slurm}. Slurm has already chosen the nodes, so the driver
 * starts the executors itself. A standalone master and workers would add web pages that cannot be
 * turned off, and would kill an executor ten seconds after asking it to stop.
 */
public final class SlurmClusterManager implements ExternalClusterManager {
  public static final String MASTER = "slurm";

  /** Throws unless this process is in a Slurm job, and was started by the launcher. */
  public static void requireJob() {
    Allocation.of(System.getenv());
    Installation.folder();
  }

  /** Sizes the executors, and closes every port to whoever lacks this job's own secret. */
  public static void configure(SparkConf conf) {
    byte[] secret = new byte[32];
    new SecureRandom().nextBytes(secret);
    conf.set("spark.authenticate", "true")
        .set(SlurmBackend.SECRET, HexFormat.of().formatHex(secret))
        .setIfMissing("spark.network.crypto.enabled", "true")
        .setIfMissing(
            "spark.executor.cores", Integer.toString(Allocation.of(System.getenv()).mostCores()));
  }

  @Override
  public boolean canCreate(String master) {
    return master.equals(MASTER);
  }

  @Override
  public TaskScheduler createTaskScheduler(SparkContext spark, String master) {
    return new TaskSchedulerImpl(spark);
  }

  @Override
  public SchedulerBackend createSchedulerBackend(
      SparkContext spark, String master, TaskScheduler scheduler) {
    return new SlurmBackend((TaskSchedulerImpl) scheduler, spark, Allocation.of(System.getenv()));
  }

  @Override
  public void initialize(TaskScheduler scheduler, SchedulerBackend backend) {
    ((TaskSchedulerImpl) scheduler).initialize(backend);
  }
}
