package org.topoflock.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.TinyRuns;

class ProgressMeterTest {
  private final List<Run> runs = TinyRuns.runs(1, 4);
  private final AtomicLong clock = new AtomicLong();
  private final ProgressMeter meter = new ProgressMeter(runs, runs.subList(1, 4), clock::get);

  @Test
  void workFromEarlierSweepsCountsAsDoneButNotAsPace() {
    assertThat(meter.read().left()).isEmpty();

    clock.set(Duration.ofSeconds(100).toNanos());
    meter.advanced(runs.get(1), 0.5, 0.25);

    // A quarter of a run took 100 s, and 2.25 runs are left.
    Progress progress = meter.read();
    assertThat(progress.done()).isOne();
    assertThat(progress.share()).isCloseTo(1.75 / 4, within(1e-12));
    assertThat(progress.left().orElseThrow())
        .isCloseTo(Duration.ofMinutes(15), Duration.ofMillis(1));
  }

  @Test
  void aSlowStartIsNotShownAndThenForgotten() {
    assertThat(afterSeconds(20, 0.001).left()).isEmpty();
    afterSeconds(40, 0.301);

    // 0.6 of a run in the last 40 s, and 2.399 runs are left.
    assertThat(afterSeconds(60, 0.601).left().orElseThrow())
        .isCloseTo(Duration.ofSeconds(160), Duration.ofMillis(100));
  }

  private Progress afterSeconds(int seconds, double gained) {
    clock.set(Duration.ofSeconds(seconds).toNanos());
    meter.advanced(runs.get(1), 0, gained);
    return meter.read();
  }

  @Test
  void aFailedRunIsNoLongerWaitedFor() {
    meter.ended(runs.get(1), 1, true);
    meter.ended(runs.get(2), 0, false);
    assertThat(meter.read().isOver()).isFalse();

    meter.ended(runs.get(3), 1, true);
    assertThat(meter.read())
        .extracting(Progress::done, Progress::failed, Progress::share, Progress::isOver)
        .containsExactly(3, 1, 1.0, true);
  }
}
