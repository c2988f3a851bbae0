package org.topoflock.internal.statistics;

import java.util.ArrayList;
import java.util.List;

/** The counts at one observed time. A run censored at that time is still at risk of its events. */
record RiskSet(double time, int atRisk, int events, int censored) {
  /** One for each distinct time, in order. */
  static List<RiskSet> of(Counts<Lifetime> lifetimes) {
    List<Lifetime> sorted = lifetimes.values(Lifetime.ORDER);
    List<RiskSet> sets = new ArrayList<>();
    int atRisk = lifetimes.total();
    for (int next = 0; next < sorted.size(); ) {
      double time = sorted.get(next).time();
      int events = 0;
      int censored = 0;
      for (; next < sorted.size() && sorted.get(next).time() == time; next++) {
        if (sorted.get(next).censored()) {
          censored += lifetimes.get(sorted.get(next));
        } else {
          events += lifetimes.get(sorted.get(next));
        }
      }
      sets.add(new RiskSet(time, atRisk, events, censored));
      atRisk -= events + censored;
    }
    return sets;
  }

  double hazard() {
    return (double) events / atRisk;
  }

  /**
   * This time's term of Greenwood's sum. It is set to zero where survival falls to zero, to avoid
   * dividing by zero.
   */
  double greenwood() {
    return events == atRisk ? 0 : hazard() / (atRisk - events);
  }
}
