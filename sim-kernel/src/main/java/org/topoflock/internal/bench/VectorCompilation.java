package org.topoflock.internal.bench;

import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Optional;

/**
 * Tells whether the JIT compiler has translated the simd engine, which is about ten times slower
 * until then. Each vector is an object before that, so allocation shows it where time cannot.
 */
public final class VectorCompilation {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  // Compiled code allocates a few small objects in a step, and nothing in a jump.
  private static final int MOST_BYTES_A_STEP = 4096;
  private static final int MOST_BYTES_A_JUMP = 16;

  /** Once one wait has been in vain, no later measurement waits. */
  private static volatile boolean givenUp;

  private VectorCompilation() {}

  /** Present if this process has timed code that was not compiled. */
  public static Optional<String> warning() {
    return Optional.of(
            "Java has not compiled all of the simd engine's vector code, so its times here are too"
                + " long. Check that no JVM option turns the optimising compiler off, and try again"
                + " on an idle machine.")
        .filter(text -> givenUp);
  }

  static long allocatedBytes() {
    return ManagementFactory.getPlatformMXBean(ThreadMXBean.class).getCurrentThreadAllocatedBytes();
  }

  static boolean unfinished(long allocatedBytes, long steps, double jumpsAStep) {
    return allocatedBytes > steps * (MOST_BYTES_A_STEP + MOST_BYTES_A_JUMP * jumpsAStep);
  }

  /** Whether to go on waiting for the compiler, having waited so long. */
  static boolean worthWaiting(long nanos) {
    if (nanos > PATIENCE.toNanos() || optimiserIsOff()) {
      givenUp = true;
    }
    return !givenUp;
  }

  private static boolean optimiserIsOff() {
    HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    return vm != null && !vm.getVMOption("TieredStopAtLevel").getValue().equals("4");
  }
}
