package org.topoflock.internal.opencl;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.LongSupplier;

/** Waits for a driver, which may never answer. */
final class Watchdog {
  static final String PROPERTY = "topoflock.deviceTimeout";

  private static final Duration DEFAULT = Duration.ofMinutes(2);
  private static final long TICK_MILLIS = 100;

  private Watchdog() {}

  /** How long a device may stay silent. */
  static Duration patience() {
    String seconds = System.getProperty(PROPERTY);
    if (seconds == null) {
      return DEFAULT;
    }
    if (!seconds.matches("[1-9]\\d{0,7}")) {
      throw new IllegalArgumentException(
          "-D" + PROPERTY + " must be a whole number of seconds above 0, not '" + seconds + "'");
    }
    return Duration.ofSeconds(Long.parseLong(seconds));
  }

  /**
   * The result, or empty once {@code progress} has stood still for too long. It counts its own
   * ticks, so that a suspended process does not blame the device. An interrupt is kept for the
   * caller.
   */
  static <T> Optional<T> await(Future<T> result, LongSupplier progress, Duration patience)
      throws ExecutionException {
    boolean interrupted = false;
    try {
      long seen = progress.getAsLong();
      for (long silent = 0; silent < patience.toMillis(); ) {
        try {
          return Optional.of(result.get(TICK_MILLIS, TimeUnit.MILLISECONDS));
        } catch (InterruptedException e) {
          interrupted = true;
        } catch (TimeoutException e) {
          long now = progress.getAsLong();
          silent = now == seen ? silent + TICK_MILLIS : 0;
          seen = now;
        }
      }
      return Optional.empty();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
