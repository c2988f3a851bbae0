package org.topoflock.internal.cli.terminal;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.sweep.Progress;
import org.topoflock.internal.sweep.SweepListener;

/** Shows a sweep on standard error: one bar redrawn on a terminal, occasional lines in a log. */
public final class ProgressDisplay implements SweepListener {
  private static final String ERASE_LINE = "\r\u001b[K";
  private static final int BAR_CELLS = 24;
  private static final Duration REDRAW = Duration.ofMillis(200);

  /** The pause between two lines of a log is a fifth of the time so far, within these bounds. */
  private static final Duration SHORTEST_PAUSE = Duration.ofSeconds(10);

  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(10);

  private final PrintWriter err;
  private final OptionalInt columns;
  private @Nullable String bar;
  private Duration due = Duration.ZERO;
  private boolean closed;

  /** {@code columns} is the terminal's width, or empty when writing to a log. */
  public ProgressDisplay(PrintWriter err, OptionalInt columns) {
    this.err = err;
    this.columns = columns;
  }

  @Override
  public synchronized void note(String message) {
    if (!closed) {
      err.println(bar == null ? message : ERASE_LINE + message);
      err.print(bar == null ? "" : bar);
      err.flush();
    }
  }

  @Override
  public void warn(String message) {
    note(Warnings.line(message));
  }

  @Override
  public synchronized void progress(Progress progress) {
    if (progress.isOver()) {
      erase();
      note(describe(progress));
      due = Duration.ZERO;
    } else if (!closed && progress.elapsed().compareTo(due) >= 0) {
      if (columns.isPresent()) {
        draw(progress, columns.getAsInt());
      } else {
        note(describe(progress));
      }
      due = progress.elapsed().plus(pauseAt(progress.elapsed()));
    }
  }

  /** Takes the bar away, so that whatever is printed next starts on a clean line. */
  public synchronized void erase() {
    if (bar != null) {
      bar = null;
      err.print(ERASE_LINE);
      err.flush();
    }
  }

  /** Prints a final message, and suppresses all later output. */
  public synchronized void closeWith(String message) {
    erase();
    note(message);
    closed = true;
  }

  public synchronized boolean isClosed() {
    return closed;
  }

  public static String span(Duration time) {
    if (time.toMinutes() == 0) {
      return time.toSeconds() + " s";
    } else if (time.toHours() == 0) {
      return time.toMinutes() + " min " + time.toSecondsPart() + " s";
    } else if (time.toDays() == 0) {
      return time.toHours() + " h " + time.toMinutesPart() + " min";
    }
    return time.toDays() + " d " + time.toHoursPart() + " h";
  }

  private void draw(Progress progress, int width) {
    String text = describe(progress);
    // A line that reached the last column would wrap, and could not be redrawn.
    int cells = Math.min(BAR_CELLS, width - text.length() - 4);
    int full = (int) (progress.share() * cells);
    bar =
        cells < 5
            ? text.substring(0, Math.min(text.length(), width - 1))
            : "[" + "#".repeat(full) + "-".repeat(cells - full) + "] " + text;
    err.print(ERASE_LINE + bar);
    err.flush();
  }

  private Duration pauseAt(Duration elapsed) {
    if (columns.isPresent()) {
      return REDRAW;
    }
    Duration pause = elapsed.dividedBy(5);
    if (pause.compareTo(SHORTEST_PAUSE) < 0) {
      return SHORTEST_PAUSE;
    }
    return pause.compareTo(LONGEST_PAUSE) > 0 ? LONGEST_PAUSE : pause;
  }

  private static String describe(Progress progress) {
    String counts =
        progress.done()
            + "/"
            + progress.runs()
            + " runs"
            + (progress.failed() == 0 ? "" : ", " + progress.failed() + " failed");
    if (progress.isOver()) {
      return counts + ", in " + span(progress.elapsed());
    }
    return String.format(
        Locale.ROOT,
        "%s, %.1f%%, %s so far%s",
        counts,
        Math.floor(1000 * Math.max(0, progress.share())) / 10,
        span(progress.elapsed()),
        progress.left().map(left -> ", about " + span(left) + " left").orElse(""));
  }
}
