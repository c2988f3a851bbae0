package org.topoflock.internal.statistics;

import java.io.Serializable;

/** The time of an event or, when censored, the time until which it had not happened. */
public record Lifetime(double time, boolean censored) implements Serializable {
  public Lifetime {
    if (!(time >= 0 && Double.isFinite(time))) {
      throw new IllegalArgumentException("A lifetime must be finite and not negative: " + time);
    }
  }

  public static Lifetime endedAt(double time) {
    return new Lifetime(time, false);
  }

  public static Lifetime censoredAt(double time) {
    return new Lifetime(time, true);
  }
}
