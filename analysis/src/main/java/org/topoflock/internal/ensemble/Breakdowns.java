package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.Comparator;
import org.topoflock.internal.input.Decimals;

/**
 * The runs of a point that their solver could follow no further.
 *
 * @param time that of the earliest
 * @param reason likewise
 */
public record Breakdowns(int runs, double time, String reason) implements Serializable {
  static final Breakdowns NONE = new Breakdowns(0, Double.POSITIVE_INFINITY, "");

  private static final Comparator<Breakdowns> ORDER =
      Comparator.comparingDouble(Breakdowns::time).thenComparing(Breakdowns::reason);

  static Breakdowns of(WatchedRun run) {
    return run.breakdown().isEmpty()
        ? NONE
        : new Breakdowns(1, run.samples().get(run.samples().size() - 1).time(), run.breakdown());
  }

  public Breakdowns plus(Breakdowns other) {
    Breakdowns first = ORDER.compare(this, other) <= 0 ? this : other;
    return new Breakdowns(runs + other.runs, first.time, first.reason);
  }

  public String inWords() {
    return "the solver ended %s at t = %s, because %s"
        .formatted(
            runs == 1 ? "a run" : runs + " runs early, the first",
            Decimals.rounded(time, 4),
            reason);
  }
}
