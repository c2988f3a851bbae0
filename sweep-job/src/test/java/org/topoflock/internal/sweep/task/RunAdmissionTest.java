package org.topoflock.internal.sweep.task;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.sweep.task.RunAdmission.Reservation;

class RunAdmissionTest {
  private final AtomicLong clock = new AtomicLong();
  private final RunAdmission admission = new RunAdmission(100, clock::get);

  /** Gives up after one look, where a task would wait. */
  private Optional<Reservation> tryToEnter(long bytes, boolean alone) throws InterruptedException {
    AtomicInteger looks = new AtomicInteger();
    return admission.enter(bytes, alone, () -> looks.getAndIncrement() > 0);
  }

  private void settle() {
    clock.addAndGet(RunAdmission.SETTLING.toNanos());
  }

  @Test
  void noMoreRunsAreAdmittedThanMemoryHolds() throws InterruptedException {
    Reservation first = tryToEnter(60, false).orElseThrow();
    assertThat(tryToEnter(60, false)).isEmpty();
    assertThat(tryToEnter(40, false)).isPresent();

    first.close();
    assertThat(tryToEnter(60, false)).isPresent();
  }

  @Test
  void aGpuTakesOneRunAtATime() throws InterruptedException {
    Reservation first = tryToEnter(1, true).orElseThrow();
    assertThat(tryToEnter(1, true)).isEmpty();

    first.close();
    assertThat(tryToEnter(1, true)).isPresent();
  }

  @Test
  void smallRunsDoNotOvertakeALargeOne() throws Exception {
    Reservation first = tryToEnter(30, false).orElseThrow();
    CountDownLatch queued = new CountDownLatch(1);
    FutureTask<Optional<Reservation>> large =
        new FutureTask<>(
            () ->
                admission.enter(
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
    Reservation first = tryToEnter(1, false).orElseThrow();
    Reservation second = tryToEnter(1, false).orElseThrow();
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
  void noRunIsAdmittedOnceTheJvmIsExiting() throws InterruptedException {
    admission.close();
    assertThat(admission.enter(1, false, () -> false)).isEmpty();
  }
}
