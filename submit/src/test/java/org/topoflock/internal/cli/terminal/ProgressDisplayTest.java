package org.topoflock.internal.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.sweep.Progress;

class ProgressDisplayTest {
  private static final String ERASE = "\r\u001b[K";
  private static final Progress HALF_WAY =
      new Progress(10, 4, 1, 0.5, Duration.ofSeconds(75), Optional.of(Duration.ofMinutes(61)));

  private final StringWriter err = new StringWriter();

  private ProgressDisplay display(OptionalInt columns) {
    return new ProgressDisplay(new PrintWriter(err), columns);
  }

  @Test
  void aLogGetsOccasionalPlainLines() {
    ProgressDisplay display = display(OptionalInt.empty());
    for (int second = 0; second < 86_400; second++) {
      Duration elapsed = Duration.ofSeconds(second);
      display.progress(new Progress(10, 0, 0, second / 86_400.0, elapsed, Optional.empty()));
    }
    display.progress(new Progress(10, 10, 0, 1, Duration.ofDays(1), Optional.empty()));

    assertThat(err.toString()).doesNotContain("\r", "\u001b");
    assertThat(err.toString().lines().toList())
        .as("a day at one line in ten minutes, and more at first")
        .hasSizeBetween(144, 180)
        .startsWith("0/10 runs, 0.0%, 0 s so far", "0/10 runs, 0.0%, 10 s so far")
        .endsWith("10/10 runs, in 1 d 0 h");
  }

  @Test
  void aTerminalGetsOneBarThatMakesWayForMessages() {
    ProgressDisplay display = display(OptionalInt.of(100));
    display.progress(HALF_WAY);
    display.warn("look");
    display.erase();

    String bar =
        "[############------------] 4/10 runs, 1 failed, 50.0%, 1 min 15 s so far,"
            + " about 1 h 1 min left";
    assertThat(err.toString())
        .isEqualTo(ERASE + bar + ERASE + "warning: look" + System.lineSeparator() + bar + ERASE);
  }

  @Test
  void theBarNeverReachesTheLastColumn() {
    for (int width = 1; width < 120; width++) {
      err.getBuffer().setLength(0);
      display(OptionalInt.of(width)).progress(HALF_WAY);
      assertThat(err.toString().replace(ERASE, "")).hasSizeLessThan(width);
    }
  }

  @Test
  void nothingFollowsTheLastWord() {
    ProgressDisplay display = display(OptionalInt.empty());
    display.closeWith("Stopping.");
    display.progress(HALF_WAY);
    display.warn("cancelled");

    assertThat(err.toString().lines()).containsExactly("Stopping.");
  }
}
