package org.topoflock.internal.sweep.pool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/** The pool on a model of a machine, with a clock of its own. */
@Tag("slow")
class DevicePoolTest {
  private static final double TICK = 0.25;
  private static final String CORES = "cores";
  private static final Parameters POINT =
      Parameters.builder().set(Parameter.PARTICLES, 1e5).set(Parameter.DURATION, 1).build();

  /**
   * @param speed when full, in cores
   * @param mostForOne the speed of a lone run, which cannot fill it
   */
  private record Gpu(double speed, double mostForOne, int seats) {}

  private static final class Job {
    final DevicePool<Object>.Seat seat;
    final double work;
    double done;

    Job(DevicePool<Object>.Seat seat, double work) {
      this.seat = seat;
      this.work = work;
    }
  }

  private final AtomicLong clock = new AtomicLong();
  private final DevicePool<Object> pool = new DevicePool<>(clock::get);

  /** The seconds that some runs take on 4 cores, which they share perfectly, and these GPUs. */
  private static double wallTime(List<Double> works, Gpu... gpus) {
    AtomicLong clock = new AtomicLong();
    DevicePool<Object> pool = new DevicePool<>(clock::get);
    pool.addCores(CORES, () -> 4);
    Arrays.stream(gpus).forEach(gpu -> pool.addDevice(gpu, run -> gpu.seats));
    List<Job> jobs = new ArrayList<>();
    works.forEach(work -> jobs.add(new Job(pool.request(POINT, jobs.size(), work), work)));
    while (!jobs.isEmpty()) {
      clock.addAndGet((long) (TICK * 1e9));
      Map<Object, List<Job>> seated =
          jobs.stream()
              .filter(job -> job.seat.device().isPresent())
              .collect(
                  Collectors.groupingBy(
                      job -> job.seat.device().orElseThrow(),
                      LinkedHashMap::new,
                      Collectors.toList()));
      seated.forEach(
          (device, sharing) -> {
            double speed =
                device instanceof Gpu gpu
                    ? Math.min(gpu.mostForOne, gpu.speed / sharing.size())
                    : 4.0 / sharing.size();
            for (Job job : sharing) {
              job.done = Math.min(job.work, job.done + speed * TICK);
              job.seat.report(job.done / job.work);
            }
          });
      for (Job job : seated.values().stream().flatMap(List::stream).toList()) {
        if (job.done == job.work) {
          job.seat.close();
          jobs.remove(job);
        } else {
          job.seat.reconsider();
        }
      }
    }
    return clock.get() * 1e-9;
  }

  /**
   * Finding out that a GPU is slow costs its first runs up to two seconds, whatever the sweep's
   * length.
   */
  @Test
  void addingADeviceNeverMakesASweepLater() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 40; trial++) {
      List<Double> works =
          random.doubles(1L << random.nextInt(6), 3, 6.5).map(Math::exp).boxed().toList();
      double speed = Math.exp(random.nextDouble(-4, 4));
      Gpu gpu = new Gpu(speed, speed / random.nextInt(1, 20), random.nextInt(1, 40));
      assertThat(wallTime(works, gpu))
          .as("%s with %s", works, gpu)
          .isLessThanOrEqualTo(wallTime(works) + 2);
    }
  }

  @Test
  void aSlowGpuGivesUpTheLongRunAndHelpsWithTheShortOnes() {
    List<Double> works = new ArrayList<>(List.of(4000.0));
    works.addAll(Collections.nCopies(200, 20.0));
    assertThat(wallTime(works, new Gpu(0.4, 0.4, 4))).isLessThan(0.97 * wallTime(works));
  }

  /** The tenth is for the start, before the GPUs are measured, and for the last runs. */
  @Test
  void theCoresAndAllGpusWorkAtOnce() {
    List<Double> works = Collections.nCopies(300, 100.0);
    assertThat(wallTime(works, new Gpu(30, 3, 32), new Gpu(10, 3, 16)))
        .isCloseTo(300 * 100.0 / (4 + 30 + 10), withinPercentage(10));
  }

  @Test
  void oneLargeRunStaysOnAFastGpu() {
    assertThat(wallTime(List.of(1000.0), new Gpu(20, 20, 1))).isCloseTo(50, within(1.0));
  }

  @Test
  void aRunLeavesAFailedDeviceWhichThenRests() {
    pool.addCores(CORES, () -> 1);
    pool.addDevice("gpu", run -> 4);
    DevicePool<Object>.Seat seat = pool.request(POINT, 0, 100);
    assertThat(seat.device()).contains("gpu");
    seat.leaveFailedDevice();
    assertThat(seat.device()).contains(CORES);

    DevicePool<Object>.Seat next = pool.request(POINT, 1, 100);
    assertThat(next.device()).isEmpty();
    clock.addAndGet(TimeUnit.SECONDS.toNanos(3));
    seat.report(0);
    assertThat(next.device()).contains("gpu");
  }

  @Test
  void withoutCoresARunTriesEachDeviceThatHoldsItTwice() throws InterruptedException {
    pool.addDevice("small", run -> 0);
    pool.addDevice("gpu", run -> 4);
    DevicePool<Object>.Seat seat = pool.request(POINT, 0, 100);
    seat.leaveFailedDevice();
    assertThat(seat.device()).contains("gpu");
    seat.leaveFailedDevice();
    assertThat(seat.await(() -> false)).isFalse();
    assertThat(pool.request(POINT, 1, 100).device()).as("a later run").contains("gpu");
  }

  /** It holds memory, for which the other device's first run may be waiting. */
  @Test
  void aRunFromAFailedDeviceNeverWaitsBehindOneThatHasNotStarted() {
    pool.addDevice("one", run -> 1);
    pool.addDevice("other", run -> 1);
    DevicePool<Object>.Seat started = running();
    DevicePool<Object>.Seat unstarted = pool.request(POINT, 1, 100);
    assertThat(unstarted.device()).isPresent().isNotEqualTo(started.device());

    started.leaveFailedDevice();

    assertThat(started.device()).isEqualTo(unstarted.device());
  }

  @Test
  void spareCoresGoToTheRunsThatRemainAndComeBackAtOnce() {
    pool.addCores(CORES, () -> 5);
    DevicePool<Object>.Seat first = running();
    DevicePool<Object>.Seat second = running();
    clock.addAndGet(DevicePool.SETTLING.toNanos());
    assertThat(first.threads()).isEqualTo(3);
    assertThat(second.threads()).isEqualTo(2);

    first.close();
    assertThat(second.threads()).as("the next task may be on its way").isEqualTo(2);
    clock.addAndGet(DevicePool.SETTLING.toNanos());
    assertThat(second.threads()).isEqualTo(5);

    running();
    assertThat(second.threads()).isEqualTo(3);
  }

  private DevicePool<Object>.Seat running() {
    DevicePool<Object>.Seat seat = pool.request(POINT, 0, 100);
    seat.report(0);
    return seat;
  }
}
