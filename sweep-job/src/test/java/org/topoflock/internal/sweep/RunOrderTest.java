package org.topoflock.internal.sweep;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.sweep.task.Workload;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

class RunOrderTest {
  private static List<Run> point(double particles, int seeds) {
    Parameters point =
        Parameters.builder().set(Parameter.PARTICLES, particles).set(Parameter.DURATION, 5).build();
    return LongStream.rangeClosed(1, seeds).mapToObj(seed -> new Run(point, seed)).toList();
  }

  /** Wall time when each free slot takes the next run, over a bound that no order can beat. */
  private static double excess(List<Run> order, int slots) {
    PriorityQueue<Double> free = new PriorityQueue<>(Collections.nCopies(slots, 0.0));
    double total = 0;
    double longest = 0;
    for (Run run : order) {
      double work = Workload.of(run.parameters());
      free.add(free.remove() + work);
      total += work;
      longest = Math.max(longest, work);
    }
    return Collections.max(free) / Math.max(longest, total / slots);
  }

  @Test
  void aSweepCutShortIsAnEvenSampleOfItsPoints() {
    List<Run> runs = new ArrayList<>();
    List.of(1e4, 1e5, 3e5).forEach(particles -> runs.addAll(point(particles, 50)));

    List<Run> order = RunOrder.of(runs, run -> true, 2);

    assertThat(order).containsExactlyInAnyOrderElementsOf(runs);
    for (int cut = 3; cut <= 0.85 * runs.size(); cut++) {
      Map<Parameters, Long> done =
          order.stream().limit(cut).collect(groupingBy(Run::parameters, counting()));
      assertThat(done).hasSize(3);
      assertThat(Collections.max(done.values()) - Collections.min(done.values())).isLessThan(2);
    }
  }

  @Test
  void aPointThatIsBehindCatchesUpFirst() {
    List<Run> runs = new ArrayList<>(point(2e4, 20));
    runs.addAll(point(1e4, 20));

    List<Run> order =
        RunOrder.of(runs, run -> run.parameters().particles() == 1e4 || run.seed() > 5, 2);

    assertThat(order).hasSize(35).startsWith(point(1e4, 5).toArray(Run[]::new));
  }

  /** Longest first, the usual remedy for a tail, is the standard to meet. */
  @Test
  void longRunsFormNoTail() {
    Random random = new Random(1);
    double worstAsWritten = 0;
    for (int trial = 0; trial < 200; trial++) {
      List<Run> runs = new ArrayList<>();
      for (int size = 0; size < 4; size++) {
        double particles = Math.rint(1e4 * Math.pow(4, size + random.nextDouble()));
        runs.addAll(point(particles, 1 + random.nextInt(30)));
      }
      int slots = 2 + random.nextInt(30);
      double longestFirst = excess(reversed(runs), slots);

      assertThat(excess(RunOrder.of(runs, run -> true, slots), slots))
          .isLessThan(1.05 * longestFirst);
      worstAsWritten = Math.max(worstAsWritten, excess(runs, slots) / longestFirst);
    }
    assertThat(worstAsWritten).as("these sweeps do have tails to avoid").isGreaterThan(1.2);
  }

  private static List<Run> reversed(List<Run> runs) {
    List<Run> copy = new ArrayList<>(runs);
    Collections.reverse(copy);
    return copy;
  }
}
