package org.topoflock.internal.opencl;

import java.nio.IntBuffer;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where a device's time goes, by OpenCL's events. While one is open, devices have new contexts, in
 * which each launch holds one phase and the kernel counts its candidates.
 */
public final class Profile implements AutoCloseable {
  /** What a device can be busy with. */
  public enum Work {
    COUNT("sort: counting the cells' particles"),
    TOTAL("sort: totals of the prefix sum"),
    START("sort: starts of the cells"),
    MOVE("sort: moving and booking"),
    ANCHOR("moving the anchors"),
    BOUNCE("bouncing, where not done in committing"),
    SUM("summing neighbours and jumping"),
    COMMIT("committing the jumps"),
    WRITE("transfers from the host"),
    READ("transfers to the host");

    public final String description;

    Work(String description) {
      this.description = description;
    }

    static Work of(int phase) {
      return switch (phase) {
        case StepKernel.COUNT -> COUNT;
        case StepKernel.TOTAL -> TOTAL;
        case StepKernel.START -> START;
        case StepKernel.MOVE -> MOVE;
        case StepKernel.ANCHOR -> ANCHOR;
        case StepKernel.BOUNCE -> BOUNCE;
        case StepKernel.SUM -> SUM;
        case StepKernel.COMMIT -> COMMIT;
        default -> throw new IllegalArgumentException("The kernel has no phase " + phase);
      };
    }
  }

  private static volatile @Nullable Profile open;

  private final Map<Work, Long> nanos = new EnumMap<>(Work.class);
  private long jumpers;
  private long candidates;
  private @Nullable Tuning tuning;

  private Profile() {}

  /** No run may be on a device now, nor when the profile is closed. */
  public static Profile open() {
    Profile profile = new Profile();
    open = profile;
    Dispatcher.retireAll();
    return profile;
  }

  static @Nullable Profile current() {
    return open;
  }

  public synchronized void reset() {
    nanos.clear();
    jumpers = 0;
    candidates = 0;
  }

  public synchronized Map<Work, Long> nanos() {
    return new EnumMap<>(nanos);
  }

  /** How the run that answered last is spread over its device. */
  public synchronized Tuning tuning() {
    return Objects.requireNonNull(tuning, "No run has answered");
  }

  /** The mean number of particles that a jumper has tested against its ball. */
  public synchronized double candidates() {
    return (double) candidates / jumpers;
  }

  @Override
  public void close() {
    open = null;
    Dispatcher.retireAll();
  }

  synchronized void add(Work work, long spent) {
    nanos.merge(work, spent, Long::sum);
  }

  /** Adds the counts in the tail of an order's answer. */
  synchronized void add(RunLayout layout, IntBuffer copy) {
    tuning = layout.tuning;
    jumpers += copy.get(layout.counter(RunLayout.COUNTED_JUMPERS));
    candidates += Integer.toUnsignedLong(copy.get(layout.counter(RunLayout.CANDIDATES)));
  }
}
