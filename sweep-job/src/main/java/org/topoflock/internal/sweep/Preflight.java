package org.topoflock.internal.sweep;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.apache.spark.SparkException;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.topoflock.internal.sweep.task.Assignment;
import org.topoflock.internal.sweep.task.ExecutorResources;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;

/** What the executors check before anything is simulated. */
final class Preflight {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final JavaSparkContext spark;
  private final Assignment assignment;
  private final SweepListener listener;
  private final long began = System.nanoTime();
  private boolean answered;

  Preflight(JavaSparkContext spark, Assignment assignment, SweepListener listener) {
    this.spark = spark;
    this.assignment = assignment;
    this.listener = listener;
  }

  /** How many tasks the executors that are there now can run at once. */
  static int slots(JavaSparkContext spark) {
    var profile = spark.sc().resourceProfileManager().defaultResourceProfile();
    return Math.max(1, spark.sc().maxNumConcurrentTasks(profile));
  }

  /**
   * Runs a task for each slot to check for the store and the engine, and reports the devices found.
   */
  void checkExecutors() {
    Assignment shared = assignment;
    Set<String> devices = new TreeSet<>();
    int checked = 0;
    // On a cluster the first pass waits for an executor, and others may join meanwhile.
    for (int pass = 0; pass < 2 && checked < slots(spark); pass++) {
      checked = slots(spark);
      run(
          Collections.nCopies(checked, 0),
          slot -> describe(shared),
          (slot, device) -> devices.add(device));
    }
    devices.forEach(device -> listener.note("Using " + device + "."));
  }

  private static String describe(Assignment assignment) throws InterruptedException {
    TaskContext task = TaskContext.get();
    Device device = assignment.prepare(task);
    boolean assigned = ExecutorResources.assignsGpu(task) && device.engine() == EngineKind.OPENCL;
    return device + ", because " + (assigned ? "Spark assigned it" : device.reason());
  }

  /** Runs a task for each item, and passes on the results as they come. */
  <T, R> void run(List<T> items, Function<T, R> task, BiConsumer<T, R> consumer) {
    if (items.isEmpty()) {
      return;
    }
    try {
      new StreamingJob<>(spark, items, task).await(consumer, this::explainDelay);
      answered = true;
    } catch (SparkException e) {
      throw StreamingJob.explain(e);
    }
  }

  private void explainDelay() {
    if (!answered && !spark.isLocal() && System.nanoTime() - began > PATIENCE.toNanos()) {
      answered = true;
      listener.note(
          "Waiting for an executor. If none comes, check that "
              + spark.master()
              + " has the cores, memory and GPUs that are asked for, and that its nodes see the store.");
    }
  }
}
