package org.topoflock.internal.sweep.pool;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import java.util.function.ToIntFunction;
import org.topoflock.model.Parameters;

/** The cores or one OpenCL device, with the runs on it and how fast it has been. */
final class Place<D> {
  /**
   * Speed is averaged over about this long, and not believed until it rests on {@link
   * #LEAST_SECONDS}.
   */
  private static final double MEMORY_SECONDS = 3;

  private static final double LEAST_SECONDS = 0.5;
  private static final long FIRST_REST_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final int MOST_DOUBLINGS = 9;

  final D device;
  final boolean isCores;
  final List<DevicePool<D>.Seat> seats = new ArrayList<>();

  /** Whether the device has gone to another executor, so that its runs must leave. */
  boolean withdrawn;

  private final ToIntFunction<Parameters> runsAtOnce;
  private final Map<Parameters, Integer> known = new HashMap<>();
  private double work;
  private double seconds;
  private double fullestMeasured;
  private int failuresInARow;
  private long failedAt;

  Place(D device, boolean isCores, ToIntFunction<Parameters> runsAtOnce) {
    this.device = device;
    this.isCores = isCores;
    this.runsAtOnce = runsAtOnce;
  }

  /** How many runs like this fill the place. Zero if it cannot hold one. */
  int runsAtOnce(Parameters run) {
    // An executor learns of its cores as its tasks arrive, so their count is not kept.
    return isCores
        ? runsAtOnce.applyAsInt(run)
        : known.computeIfAbsent(run, runsAtOnce::applyAsInt);
  }

  /** Why a device has done nothing, in words that can follow "because". */
  String whyIdle() {
    if (failuresInARow > 0) {
      return "of a failure, which a warning above explains";
    }
    return !known.isEmpty() && known.values().stream().allMatch(runs -> runs == 0)
        ? "the runs were too large for the memory"
        : "the executor had too few runs";
  }

  /** The share of a device that its runs fill. */
  private double filled() {
    return seats.stream().mapToDouble(seat -> seat.share).sum();
  }

  boolean hasRoomFor(Parameters run) {
    // The margin is for rounding in the sum of shares.
    return isCores ? seats.size() < runsAtOnce(run) : filled() + 1.0 / runsAtOnce(run) < 1 + 1e-9;
  }

  double workLeft() {
    return seats.stream().mapToDouble(seat -> seat.workLeft).sum();
  }

  /** Notes that one of the runs did some work in some time, which it shared with the others. */
  void record(double workDone, double elapsed) {
    double own = elapsed / seats.stream().filter(seat -> seat.running).count();
    double kept = Math.exp(-own / MEMORY_SECONDS);
    work = kept * work + workDone;
    seconds = kept * seconds + own;
    fullestMeasured = Math.max(fullestMeasured, filled());
  }

  /** Work a second, over all the runs. */
  OptionalDouble speed() {
    return seconds < LEAST_SECONDS ? OptionalDouble.empty() : OptionalDouble.of(work / seconds);
  }

  /** An idle device that was slow on far less than this run may only have been too empty. */
  void reconsiderFor(Parameters run) {
    if (seats.isEmpty() && 1.0 / runsAtOnce(run) > 2 * fullestMeasured) {
      work = 0;
      seconds = 0;
    }
  }

  /** One failure strikes all of a device's runs, and counts once. */
  void noteFailure(long now) {
    if (!isResting(now)) {
      failuresInARow++;
      failedAt = now;
    }
  }

  void noteSuccess() {
    failuresInARow = 0;
  }

  /** A device rests after a failure, twice as long each time, so that a broken one costs little. */
  boolean isResting(long now) {
    return failuresInARow > 0
        && now - failedAt < FIRST_REST_NANOS << Math.min(MOST_DOUBLINGS, failuresInARow - 1);
  }
}
