package org.topoflock.internal.spark.gpus;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.spark.scheduler.SparkListenerExecutorRemoved;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.spark.gpus.Account.Work;

class LedgerTest {
  private static final String SWEEP = "sweep";

  private Ledger ledger = new Ledger();

  /** Executors come and go at random on a node whose GPUs they all see. */
  @Test
  void noGpuIsSharedWhileAnotherIdlesAndNoExecutorHasMoreThanItsGrant() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 200; trial++) {
      ledger = new Ledger();
      List<String> gpus = IntStream.range(0, random.nextInt(1, 9)).mapToObj(n -> "g" + n).toList();
      int amount = random.nextInt(gpus.size() + 1);
      List<Grant> alive = new ArrayList<>();
      for (int event = 0; event < 12; event++) {
        if (alive.isEmpty() || random.nextInt(3) > 0) {
          alive.add(new Grant("e" + event, "n1", amount, amount == 0 ? List.of() : gpus));
        } else {
          remove(alive.remove(random.nextInt(alive.size())));
        }
        alive.forEach(grant -> share(grant, gpus));
        List<List<String>> shares = alive.stream().map(grant -> share(grant, gpus)).toList();
        List<String> dealt = shares.stream().flatMap(List::stream).toList();
        List<Integer> holders =
            gpus.stream().map(gpu -> Collections.frequency(dealt, gpu)).toList();

        assertThat(Collections.max(holders) - Collections.min(holders))
            .as("%s", shares)
            .isLessThanOrEqualTo(1);
        assertThat(dealt)
            .hasSize(
                amount > 0 || alive.isEmpty()
                    ? amount * alive.size()
                    : Math.max(gpus.size(), alive.size()));
        assertThat(alive.stream().map(grant -> share(grant, gpus)))
            .as("the deal rests")
            .isEqualTo(shares);
      }
    }
  }

  @Test
  void aReplacementTakesTheGpusOfTheExecutorThatEndedAndOtherNodesHaveTheirOwn() {
    List<String> gpus = List.of("a", "b", "c", "d");
    Grant first = new Grant("1", "n1", 2, gpus);
    Grant second = new Grant("2", "n1", 2, gpus);
    assertThat(share(first, gpus)).containsExactly("a", "b");
    assertThat(share(second, gpus)).containsExactly("c", "d");
    assertThat(share(new Grant("3", "n2", 2, gpus), gpus)).containsExactly("a", "b");

    remove(first);

    assertThat(share(second, gpus)).containsExactly("c", "d");
    assertThat(share(new Grant("4", "n1", 2, gpus), gpus)).containsExactly("a", "b");
  }

  @Test
  void theSummaryCountsEachDeviceOnceAndNamesTheIdleOnes() {
    Grant ended = new Grant("0", "n1", 3, List.of());
    give(ended, cores(100), gpu(0, 300, ""), gpu(1, 0, "of a failure"), gpu(2, 0, "of a failure"));
    remove(ended);
    give(
        new Grant("2", "n1", 3, List.of()),
        cores(100),
        gpu(0, 100, ""),
        gpu(1, 200, ""),
        gpu(2, 0, "of a failure"));
    give(new Grant("1", "n2", 1, List.of()), cores(200), gpu(0, 0, "of a failure"));
    ledger.receive(new Account("", new Grant("3", "n3", 2, List.of()), List.of(), List.of()));

    // One that replaces another after the last task, and one that never comes back.
    Grant replaced = new Grant("4", "n4", 1, List.of());
    give(replaced, gpu(0, 0, "of a failure"));
    remove(replaced);
    ledger.receive(new Account("", new Grant("5", "n4", 1, List.of()), List.of(), List.of()));
    Grant lost = new Grant("6", "n5", 1, List.of());
    ledger.receive(new Account("", lost, List.of(), List.of()));
    remove(lost);

    DeviceSummary summary = ledger.summary(SWEEP);

    assertThat(summary.shares())
        .containsExactly(
            "2 GPUs made 60.0% of the jumps, from 20.0% to 40.0% each: H100",
            "16 cores made 40.0% of the jumps: CPU");
    assertThat(summary.idleGpus())
        .containsExactly(
            "3 GPUs did no work (device 2 on n1; device 0 on n2; device 0 on n4), because of a failure",
            "2 GPUs did no work (2 GPUs on n3), because the executor came after the last task had been handed out",
            "1 GPU did no work (1 GPU on n5), because the executor ended before its first task");
    assertThat(ledger.summary("one with nothing to do").idleGpus()).isEmpty();
  }

  private List<String> share(Grant grant, List<String> gpus) {
    return List.of(ledger.receive(new Account(SWEEP, grant, gpus, List.of())));
  }

  private void give(Grant grant, Work... work) {
    ledger.receive(new Account(SWEEP, grant, List.of(), List.of(work)));
  }

  private void remove(Grant grant) {
    ledger.onExecutorRemoved(new SparkListenerExecutorRemoved(0, grant.executor(), ""));
  }

  private static Work cores(double jumps) {
    return new Work("cores", -1, "CPU", false, 8, jumps, "");
  }

  private static Work gpu(int number, double jumps, String whyIdle) {
    return new Work("gpu" + number, number, "H100", true, 0, jumps, whyIdle);
  }
}
