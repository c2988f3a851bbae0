package org.topoflock.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.sweep.Workbench.Seat;

class WorkbenchTest {
  private final AtomicLong clock = new AtomicLong();
  private final Workbench bench = new Workbench(100, clock::get);

  /** Gives up after one look, where a task would wait. */
  private Optional<Seat> tryToEnter(long bytes, boolean alone) throws InterruptedException {
    AtomicInteger looks = new AtomicInteger();
    return bench.enter(bytes, alone, () -> looks.getAndIncrement() > 0);
  }

  private void settle() {
    clock.addAndGet(Workbench.SETTLING.toNanos());
  }

  @Test
  void noMoreRunsAreSeatedThanMemoryHolds() throws InterruptedException {
    Seat first = tryToEnter(60, false).orElseThrow();
    assertThat(tryToEnter(60, false)).isEmpty();
    assertThat(tryToEnter(40, false)).isPresent();

    first.close();
    assertThat(tryToEnter(60, false)).isPresent();
  }

  @Test
  void aGpuTakesOneRunAtATime() throws InterruptedException {
    Seat first = tryToEnter(1, true).orElseThrow();
    assertThat(tryToEnter(1, true)).isEmpty();

    first.close();
    assertThat(tryToEnter(1, true)).isPresent();
  }

  @Test
  void smallRunsDoNotOvertakeALargeOne() throws Exception {
    Seat first = tryToEnter(30, false).orElseThrow();
    CountDownLatch queued = new CountDownLatch(1);
    FutureTask<Optional<Seat>> large =
        new FutureTask<>(
            () ->
                bench.enter(
                    90,
                    false,
                    () -> {
                      queued.countDown();
                      return false;
                    }));
    new Thread(large).start();
    queued.await();

    assertThat(tryToEnter(30, false)).isEmpty();
    first.close();
    assertThat(large.get()).isPresent();
  }

  @Test
  void spareCoresGoToTheRunsThatRemainAndComeBackAtOnce() throws InterruptedException {
    Seat first = tryToEnter(1, false).orElseThrow();
    Seat second = tryToEnter(1, false).orElseThrow();
    settle();
    assertThat(first.threads(5)).isEqualTo(3);
    assertThat(second.threads(5)).isEqualTo(2);

    first.close();
    assertThat(second.threads(5)).as("the next task may be on its way").isEqualTo(2);
    settle();
    assertThat(second.threads(5)).isEqualTo(5);

    assertThat(tryToEnter(1, false)).isPresent();
    assertThat(second.threads(5)).isEqualTo(3);
  }

  @Test
  void aClosedBenchSeatsNobody() throws InterruptedException {
    bench.close();
    assertThat(bench.enter(1, false, () -> false)).isEmpty();
  }
}
