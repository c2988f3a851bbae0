package org.topoflock.internal.statistics;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The counts at one observed time. A run censored at that time is still at risk of its events. */
record RiskSet(double time, int atRisk, int events, int censored) {
  /** One for each distinct time, in order. */
  static List<RiskSet> of(List<Lifetime> lifetimes) {
    List<Lifetime> sorted =
        lifetimes.stream().sorted(Comparator.comparingDouble(Lifetime::time)).toList();
    List<RiskSet> sets = new ArrayList<>();
    int next = 0;
    while (next < sorted.size()) {
      int first = next;
      double time = sorted.get(first).time();
      int censored = 0;
      for (; next < sorted.size() && sorted.get(next).time() == time; next++) {
        censored += sorted.get(next).censored() ? 1 : 0;
      }
      sets.add(new RiskSet(time, sorted.size() - first, next - first - censored, censored));
    }
    return sets;
  }

  double hazard() {
    return (double) events / atRisk;
  }

  /**
   * This time's term of Greenwood's sum; zero where the curve ends, since it then weighs nothing.
   */
  double greenwood() {
    return events == atRisk ? 0 : hazard() / (atRisk - events);
  }
}
