package org.topoflock.internal.sweep.executor;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;

/** What the JVM of an executor, or of embedded Spark, has to offer its tasks. */
public final class ExecutorResources {
  /** High enough to run before the hooks that stop Spark and close Hadoop's file systems. */
  public static final int SHUTDOWN_PRIORITY = 100;

  private static final long SAVING_SECONDS = 60;

  public static final RunAdmission ADMISSION = new RunAdmission(Heap.forRuns());

  private static final AtomicInteger TASKS = new AtomicInteger();
  private static final AtomicInteger MOST_TASKS = new AtomicInteger(1);

  static {
    // Ctrl-C, a scheduler's SIGTERM and the loss of the driver all end in this hook.
    ShutdownHookManager.get()
        .addShutdownHook(ADMISSION::close, SHUTDOWN_PRIORITY, SAVING_SECONDS, TimeUnit.SECONDS);
  }

  private ExecutorResources() {}

  /** Counts a task as running here until it completes. */
  public static void count(TaskContext task) {
    MOST_TASKS.accumulateAndGet(TASKS.incrementAndGet(), Math::max);
    task.addTaskCompletionListener((TaskCompletionListener) ended -> TASKS.decrementAndGet());
  }

  /**
   * The cores that this JVM may use. Without {@code spark.executor.cores} it counts only the task
   * slots seen so far, since the machine may be shared.
   */
  public static IntSupplier cores(TaskContext task) {
    int declared = SparkEnv.get().conf().getInt("spark.executor.cores", 0);
    int present = Runtime.getRuntime().availableProcessors();
    int aTask = task.cpus();
    return () -> Math.min(present, declared > 0 ? declared : MOST_TASKS.get() * aTask);
  }
}
