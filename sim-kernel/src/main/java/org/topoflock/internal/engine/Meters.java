package org.topoflock.internal.engine;

import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** Running totals over the whole process, which only the benchmark reads. */
public final class Meters {
  public static final LongAdder MEASURING_NANOS = new LongAdder();

  /** The time that the host has spent in the driver's calls that queue such commands. */
  public static final LongAdder TRANSFERRING_NANOS = new LongAdder();

  public static final LongAdder LAUNCHING_NANOS = new LongAdder();

  /** One run's share of a launch. */
  public static final LongAdder PASSES = new LongAdder();

  public static final LongAdder LAUNCHES = new LongAdder();
  public static final LongAdder WORK_ITEMS = new LongAdder();

  /** The passes in which a run sums its jumpers' neighbours, and their work items. */
  public static final LongAdder NEIGHBOUR_PASSES = new LongAdder();

  public static final LongAdder NEIGHBOUR_WORK_ITEMS = new LongAdder();

  /** The times that the host has waited for a device. */
  public static final LongAdder WAITS = new LongAdder();

  public static final LongAdder FETCHES = new LongAdder();
  public static final LongAdder FETCHED_BYTES = new LongAdder();

  private Meters() {}

  public static void reset() {
    Stream.of(
            MEASURING_NANOS,
            TRANSFERRING_NANOS,
            LAUNCHING_NANOS,
            PASSES,
            LAUNCHES,
            WORK_ITEMS,
            NEIGHBOUR_PASSES,
            NEIGHBOUR_WORK_ITEMS,
            WAITS,
            FETCHES,
            FETCHED_BYTES)
        .forEach(LongAdder::reset);
  }
}
