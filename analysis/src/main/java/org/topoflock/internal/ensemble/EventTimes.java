package org.topoflock.internal.ensemble;

import java.io.Serializable;
import org.topoflock.internal.statistics.Counts;
import org.topoflock.internal.statistics.Lifetime;

/**
 * One time of each of a point's runs. Thresholds other than the early stop's may leave a stopped
 * run censored. It was chosen by its fate, which would bias every curve, so all runs are censored
 * there.
 */
final class EventTimes implements Serializable {
  private static final long serialVersionUID = 1;

  private final Counts<Lifetime> times = new Counts<>();
  private double fairUntil = Double.POSITIVE_INFINITY;

  void add(Lifetime time, boolean stoppedEarly) {
    times.add(time);
    if (stoppedEarly && time.censored()) {
      fairUntil = Math.min(fairUntil, time.time());
    }
  }

  void addAll(EventTimes other) {
    times.addAll(other.times);
    fairUntil = Math.min(fairUntil, other.fairUntil);
  }

  Counts<Lifetime> counts() {
    return censored(times);
  }

  /** Some of these times, censored like the rest. */
  Counts<Lifetime> censored(Counts<Lifetime> some) {
    return some.map(
        time -> true, time -> time.time() > fairUntil ? Lifetime.censoredAt(fairUntil) : time);
  }
}
