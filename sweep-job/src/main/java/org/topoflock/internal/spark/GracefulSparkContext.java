package org.topoflock.internal.spark;

import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Spark on a cluster, which lets running tasks save themselves before it gives up their executors.
 * From then on, a standalone worker would allow them 10 s and YARN 250 ms.
 */
final class GracefulSparkContext extends JavaSparkContext {
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final long LOOK_MILLIS = 100;

  /** High enough to run before the hook that stops Spark. */
  private static final int SHUTDOWN_PRIORITY = 100;

  private boolean hasWaited;

  GracefulSparkContext(SparkContext spark) {
    super(spark);
    ShutdownHookManager.get()
        .addShutdownHook(
            this::endTasks, SHUTDOWN_PRIORITY, PATIENCE.toSeconds() + 1, TimeUnit.SECONDS);
  }

  @Override
  public void stop() {
    endTasks();
    super.stop();
  }

  private synchronized void endTasks() {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    try {
      while (!hasWaited && !sc().isStopped() && hasTasks() && System.nanoTime() - deadline < 0) {
        cancelAllJobs();
        Thread.sleep(LOOK_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    hasWaited = true;
  }

  private boolean hasTasks() {
    return Arrays.stream(statusTracker().getExecutorInfos())
        .anyMatch(executor -> executor.numRunningTasks() > 0);
  }
}
