package org.topoflock.internal.engine;

import java.util.concurrent.atomic.LongAdder;

/** Running totals over the whole process, which only the benchmark reads. */
public final class Meters {
  public static final LongAdder MEASURING_NANOS = new LongAdder();
  public static final LongAdder DEVICE_CALLS = new LongAdder();
  public static final LongAdder DEVICE_PASSES = new LongAdder();

  /** Bytes fetched from a device. Nothing is sent to it after a run's first call. */
  public static final LongAdder DEVICE_BYTES = new LongAdder();

  private Meters() {}
}
