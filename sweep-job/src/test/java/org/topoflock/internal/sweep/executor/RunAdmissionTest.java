package org.topoflock.internal.sweep.executor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.sweep.executor.RunAdmission.Reservation;

class RunAdmissionTest {

  private final RunAdmission admission = new RunAdmission(100);

  /** Gives up after one look, where a task would wait. */
  private Optional<Reservation> tryToEnter(long bytes) throws InterruptedException {
    AtomicInteger looks = new AtomicInteger();
    return admission.enter(bytes, () -> looks.getAndIncrement() > 0);
  }

  @Test
  void noMoreRunsAreAdmittedThanMemoryHolds() throws InterruptedException {
    Reservation first = tryToEnter(60).orElseThrow();
    assertThat(tryToEnter(60)).isEmpty();
    assertThat(tryToEnter(40)).isPresent();

    first.close();
    assertThat(tryToEnter(60)).isPresent();
  }

  @Test
  void smallRunsDoNotOvertakeALargeOne() throws Exception {
    Reservation first = tryToEnter(30).orElseThrow();
    CountDownLatch queued = new CountDownLatch(1);
    FutureTask<Optional<Reservation>> large =
        new FutureTask<>(
            () ->
                admission.enter(
                    90,
                    () -> {
                      queued.countDown();
                      return false;
                    }));
    new Thread(large).start();
    queued.await();

    assertThat(tryToEnter(30)).isEmpty();
    first.close();
    assertThat(large.get()).isPresent();
  }

  @Test
  void noRunIsAdmittedOnceTheJvmIsExiting() throws InterruptedException {
    admission.close();
    assertThat(admission.enter(1, () -> false)).isEmpty();
  }
}
