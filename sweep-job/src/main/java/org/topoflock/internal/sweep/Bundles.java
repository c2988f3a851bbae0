package org.topoflock.internal.sweep;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.sweep.task.RunTask;

/**
 * Packs runs into Spark tasks. Spark gives an executor one task for each core, which is too few
 * runs to fill a GPU as well, so there a task carries several.
 */
final class Bundles {
  private Bundles() {}

  /**
   * Deals the runs out in waves of one task for each slot, so that no task gets all the long runs.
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
      for (int first = from; first < Math.min(to, from + slots); first++) {
        bundles.add(
            IntStream.iterate(first, rank -> rank < to, rank -> rank + slots)
                .mapToObj(rank -> new RunTask.Ranked(rank, ordered.get(rank)))
                .toList());
      }
    }
    return bundles;
  }
}
