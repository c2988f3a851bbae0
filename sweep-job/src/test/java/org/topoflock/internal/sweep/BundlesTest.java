package org.topoflock.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.TinyRuns;
import org.topoflock.internal.sweep.task.RunTask;

class BundlesTest {
  private static List<List<Integer>> ranks(int runs, int slots, int most) {
    return Bundles.of(TinyRuns.runs(0.1, runs), slots, most).stream()
        .map(bundle -> bundle.stream().map(RunTask.Ranked::rank).toList())
        .toList();
  }

  @Test
  void withoutDevicesEachRunIsATaskInItsTurn() {
    assertThat(ranks(5, 2, 1))
        .containsExactly(List.of(0), List.of(1), List.of(2), List.of(3), List.of(4));
  }

  @Test
  void fewRunsAreSpreadOverAllTheSlots() {
    assertThat(ranks(3, 4, 50)).containsExactly(List.of(0), List.of(1), List.of(2));
  }

  @Test
  void manyAreDealtOutInEqualWaves() {
    assertThat(ranks(10, 2, 4))
        .containsExactly(List.of(0, 2, 4), List.of(1, 3), List.of(5, 7, 9), List.of(6, 8));
  }

  @Test
  void noRunWaitsBehindOneThatOutlastsTheRest() {
    List<Run> runs = new ArrayList<>(List.of(TinyRuns.run(1e5, 9)));
    runs.addAll(TinyRuns.runs(0.1, 3));
    assertThat(Bundles.of(runs, 2, 2)).extracting(List::size).containsExactly(1, 3);
  }
}
