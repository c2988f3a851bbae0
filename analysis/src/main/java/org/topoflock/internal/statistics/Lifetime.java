package org.topoflock.internal.statistics;

import java.io.Serializable;
import java.util.Comparator;

/**
 * When an event happened, as closely as samples tell.
 *
 * @param since the last sample without the event
 * @param time the first sample with the event or, for a censored run, the same as {@code since}
 */
public record Lifetime(double since, double time, boolean censored) implements Serializable {
  public static final Comparator<Lifetime> ORDER =
      Comparator.comparingDouble(Lifetime::time).thenComparingDouble(Lifetime::since);

  public Lifetime {
    if (!(since >= 0 && since <= time && Double.isFinite(time))) {
      throw new IllegalArgumentException("No lifetime lies between " + since + " and " + time);
    }
  }

  public static Lifetime endedBetween(double since, double time) {
    return new Lifetime(since, time, false);
  }

  public static Lifetime censoredAt(double time) {
    return new Lifetime(time, time, true);
  }
}
