package org.topoflock.internal.sweep;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.sweep.task.RunTask;
import org.topoflock.internal.sweep.task.Workload;

/**
 * Packs runs into Spark tasks. Spark gives an executor one task for each core, which is too few
 * runs to fill a GPU as well, so there a task carries several.
 */
final class Bundles {
  private Bundles() {}

  /**
   * Deals the runs out in waves of one task for each slot.
   *
   * @param most the most runs in a task
   */
  static List<List<RunTask.Ranked>> of(List<Run> ordered, int slots, int most) {
    long aWave = (long) slots * most;
    // Equal waves, so that the last is not left to a few of the executors.
    long waves = (ordered.size() + aWave - 1) / aWave;
    List<List<RunTask.Ranked>> bundles = new ArrayList<>();
    for (long wave = 0; wave < waves; wave++) {
      int from = (int) (wave * ordered.size() / waves);
      int to = (int) ((wave + 1) * ordered.size() / waves);
      bundles.addAll(deal(ordered, from, to, Math.min(slots, to - from)));
    }
    return bundles;
  }

  /** Each run goes to the task with the least work so far, so that none waits behind a long one. */
  private static List<List<RunTask.Ranked>> deal(List<Run> ordered, int from, int to, int tasks) {
    double[] work = new double[tasks];
    PriorityQueue<Integer> lightest =
        new PriorityQueue<>(
            Comparator.<Integer>comparingDouble(task -> work[task]).thenComparingInt(task -> task));
    List<List<RunTask.Ranked>> bundles = new ArrayList<>();
    for (int task = 0; task < tasks; task++) {
      bundles.add(new ArrayList<>());
      lightest.add(task);
    }
    for (int rank = from; rank < to; rank++) {
      int task = lightest.remove();
      bundles.get(task).add(new RunTask.Ranked(rank, ordered.get(rank)));
      work[task] += Workload.of(ordered.get(rank).parameters());
      lightest.add(task);
    }
    return bundles;
  }
}
