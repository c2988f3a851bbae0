package org.topoflock.internal.cli.terminal;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Optional;
import org.topoflock.internal.sweep.Progress;

/** Shows how far one run in this process has come, once it has proved slow enough to matter. */
public final class RunProgress implements AutoCloseable {
  private static final Duration BRIEF = Duration.ofSeconds(3);

  private final ProgressDisplay display;
  private final long began = System.nanoTime();

  public RunProgress(PrintWriter err) {
    display = new ProgressDisplay(err, Terminal.columns());
  }

  public void show(double share) {
    Duration elapsed = Duration.ofNanos(System.nanoTime() - began);
    if (elapsed.compareTo(BRIEF) > 0 && share > 0) {
      Duration left = Duration.ofSeconds((long) (elapsed.toMillis() * 1e-3 * (1 - share) / share));
      display.progress(new Progress(1, 0, 0, share, elapsed, Optional.of(left)));
    }
  }

  /** Clears the line, for output that may go to the same terminal. */
  public void erase() {
    display.erase();
  }

  @Override
  public void close() {
    erase();
  }
}
