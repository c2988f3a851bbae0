package org.topoflock.internal.sweep;

import java.time.Duration;
import java.util.Optional;

/**
 * A sweep at one moment.
 *
 * @param done counts the runs that the store held at the start
 * @param share of the expected work, with the parts of runs in progress
 * @param left empty until enough work has been seen to tell
 */
public record Progress(
    int runs, int done, int failed, double share, Duration elapsed, Optional<Duration> left) {
  public boolean isOver() {
    return done + failed == runs;
  }
}
