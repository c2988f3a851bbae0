package org.topoflock.internal.sweep;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.apache.spark.SparkException;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.sweep.task.SweepContext;
import org.topoflock.model.Parameters;

/** What the executors check before anything is simulated. */
final class Preflight {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final JavaSparkContext spark;
  private final SweepContext context;
  private final SweepListener listener;
  private final long began = System.nanoTime();
  private boolean answered;
  private boolean hasOpenCl;

  Preflight(JavaSparkContext spark, SweepContext context, SweepListener listener) {
    this.spark = spark;
    this.context = context;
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
    SweepContext shared = context;
    Set<String> used = new TreeSet<>();
    Set<String> leftOut = new TreeSet<>();
    int checked = 0;
    // On a cluster the first pass waits for an executor, and others may join meanwhile.
    for (int pass = 0; pass < 2 && checked < slots(spark); pass++) {
      checked = slots(spark);
      run(
          Collections.nCopies(checked, 0),
          slot -> shared.prepare(TaskContext.get()).describe(),
          (slot, found) -> {
            used.addAll(found.used());
            leftOut.addAll(found.leftOut());
            hasOpenCl |= found.hasOpenCl();
          });
    }
    leftOut.forEach(listener::warn);
    used.forEach(device -> listener.note("Using " + device + "."));
  }

  /**
   * How many of these runs a task should carry to fill the cores and devices. It is twice what they
   * hold, since on average half of a task's runs are over. The weakest executor decides, so that
   * none is left with more than it can finish in time.
   */
  int runsATask(List<Run> runs) {
    List<Parameters> bySize =
        runs.stream()
            .map(Run::parameters)
            .filter(Parameters::hasParticles)
            .sorted(Comparator.comparingInt(Parameters::particles))
            .toList();
    if (!hasOpenCl || bySize.isEmpty()) {
      return 1;
    }
    SweepContext shared = context;
    Parameters typical = bySize.get(bySize.size() / 2);
    List<Integer> held = new ArrayList<>();
    run(
        Collections.nCopies(slots(spark), 0),
        slot -> shared.prepare(TaskContext.get()).runsAtOnce(typical),
        (slot, count) -> held.add(count));
    return Math.max(
        1, (int) Math.ceil(2.0 * Collections.min(held) * executors(spark) / slots(spark)));
  }

  /** The slots once all the executors that were asked for have come. */
  static int plannedSlots(JavaSparkContext spark) {
    int asked = spark.isLocal() ? 1 : spark.getConf().getInt("spark.executor.instances", 1);
    return Math.max(slots(spark), slots(spark) * asked / executors(spark));
  }

  private static int executors(JavaSparkContext spark) {
    // The list includes the driver, which is the only executor of embedded Spark.
    return Math.max(1, spark.sc().statusTracker().getExecutorInfos().length - 1);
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
