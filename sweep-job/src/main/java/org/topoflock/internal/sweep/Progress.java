package org.topoflock.internal.sweep;

import java.time.Duration;
import java.util.Optional;

/**
 * The progress of a sweep at one moment.
 *
 * @param done the finished runs, including those that the store held at the start
 * @param share the fraction of the expected work that is done, including partial runs
 * @param left the estimated time left; empty until there is enough progress to estimate it
 */
public record Progress(
    int runs, int done, int failed, double share, Duration elapsed, Optional<Duration> left) {
  public boolean isOver() {
    return done + failed == runs;
  }
}
