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
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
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
  private record Gpu(double speed, double mostForOne, int seats, Object identity) {
    Gpu(double speed, double mostForOne, int seats) {
      this(speed, mostForOne, seats, new Object());
    }
  }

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
  private int cores = 1;
  private final DevicePool<Object> pool = new DevicePool<>(clock::get, () -> cores);

  @Test
  void aRunWithoutParticlesNeverTakesAGpuAndAloneHasAllTheCores() {
    cores = 2;
    pool.addCores(CORES);
    pool.addDevice("gpu", run -> 8);
    Parameters limit = POINT.toBuilder().set(Parameter.SOLVER, "kinetic").build();
    var seats =
        List.of(
            pool.request(limit, 0, 100), pool.request(limit, 1, 100), pool.request(limit, 2, 100));
    assertThat(seats.stream().flatMap(seat -> seat.device().stream()))
        .containsExactly(CORES, CORES);
    seats.get(1).close();
    seats.get(2).close();
    seats.get(0).report(0);
    clock.addAndGet(DevicePool.SETTLING.toNanos());
    assertThat(seats.get(0).threads()).isEqualTo(2);
  }

  /** The seconds that some runs take on 4 cores, which they share perfectly, and these GPUs. */
  private static double wallTime(List<Double> works, Gpu... gpus) {
    AtomicLong clock = new AtomicLong();
    DevicePool<Object> pool = new DevicePool<>(clock::get, () -> 4);
    pool.addCores(CORES);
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

  /** A run fills a GPU, which is worth 20 cores. Each GPU has a run, and the four cores none. */
  @ParameterizedTest
  @ValueSource(ints = {2, 4, 8})
  void asManyRunsAsGpusTakeTheTimeOfTheLongest(int count) {
    List<Double> works = IntStream.range(0, count).mapToObj(run -> 1000.0 - 50 * run).toList();
    assertThat(wallTime(works, alike(count, 20, 20, 1))).isCloseTo(50, within(1.0));
  }

  /**
   * A long and a short run on each GPU would take 110 s. Runs do not move to save under a fifth.
   */
  @Test
  void runsThatShareAGpuMoveToOneThatHasFallenIdle() {
    List<Double> works = List.of(200.0, 2000.0, 2000.0, 200.0, 2000.0, 200.0, 2000.0, 200.0);
    assertThat(wallTime(works, alike(4, 20, 20, 4))).isLessThan(110 / 0.8);
  }

  @Test
  void runsLeaveADeviceThatHasGoneToAnotherExecutor() {
    pool.addCores(CORES);
    pool.addDevice("lost", run -> 4);
    pool.addDevice("kept", run -> 4);
    DevicePool<Object>.Seat seat = running();
    assertThat(seat.device()).contains("lost");

    pool.keepTo(List.of(CORES, "kept"));
    clock.addAndGet(TimeUnit.SECONDS.toNanos(2));
    seat.reconsider();

    assertThat(seat.device()).contains("kept");
    assertThat(List.of(running(), running()))
        .noneMatch(next -> next.device().equals(Optional.of("lost")));
    assertThat(pool.runsAtOnce(POINT)).isEqualTo(5);
  }

  @Test
  void theRunsOnDevicesShareAllTheCoresForTheirSamples() {
    cores = 8;
    pool.addCores(CORES);
    pool.addDevice("one", run -> 1);
    pool.addDevice("other", run -> 1);
    List<DevicePool<Object>.Seat> seats = List.of(running(), running(), running());
    clock.addAndGet(DevicePool.SETTLING.toNanos());

    assertThat(seats.stream().map(seat -> seat.device().orElseThrow() + " " + seat.threads()))
        .containsExactly("one 4", "other 4", "cores 8");
  }

  @Test
  void anIdleDeviceKnowsWhy() {
    pool.addCores(CORES);
    pool.addDevice("small", run -> 0);
    pool.addDevice("broken", run -> 4);
    running().leaveFailedDevice();
    pool.addDevice("late", run -> 4);

    assertThat(Stream.of("small", "broken", "late").map(pool::whyIdle))
        .containsExactly(
            "the runs were too large for the memory",
            "of a failure, which a warning above explains",
            "the executor had too few runs");
  }

  private static Gpu[] alike(int count, double speed, double mostForOne, int seats) {
    return Stream.generate(() -> new Gpu(speed, mostForOne, seats))
        .limit(count)
        .toArray(Gpu[]::new);
  }

  @Test
  void oneLargeRunStaysOnAFastGpu() {
    assertThat(wallTime(List.of(1000.0), new Gpu(20, 20, 1))).isCloseTo(50, within(1.0));
  }

  @Test
  void aRunLeavesAFailedDeviceWhichThenRests() {
    pool.addCores(CORES);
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
    cores = 5;
    pool.addCores(CORES);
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
