package org.topoflock.internal.statistics;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/**
 * The log-rank test of equal survival in two groups.
 *
 * @param observed the events in the first group
 * @param expected the events that it would have if the groups were alike
 * @param chiSquared NaN if the variance is zero, as when no event happened while both groups had
 *     runs at risk
 */
public record LogRank(int observed, double expected, double chiSquared) implements Serializable {
  public static LogRank of(Counts<Lifetime> first, Counts<Lifetime> second) {
    List<RiskSet> own = RiskSet.of(first);
    int next = 0;
    int observed = 0;
    double expected = 0;
    double variance = 0;
    for (RiskSet both : RiskSet.of(new Counts<Lifetime>().addAll(first).addAll(second))) {
      if (next == own.size()) {
        break;
      }
      RiskSet group = own.get(next);
      if (group.time() == both.time()) {
        observed += group.events();
        next++;
      }
      double share = (double) group.atRisk() / both.atRisk();
      expected += both.events() * share;
      if (both.atRisk() > 1) {
        double ties = (both.atRisk() - both.events()) / (both.atRisk() - 1.0);
        variance += both.events() * share * (1 - share) * ties;
      }
    }
    double excess = observed - expected;
    return new LogRank(observed, expected, variance > 0 ? excess * excess / variance : Double.NaN);
  }

  public double pValue() {
    return Double.isNaN(chiSquared) ? Double.NaN : Erf.erfc(Math.sqrt(chiSquared / 2));
  }

  /** The p-values of a family of tests after Holm's correction, in the same order. */
  public static double[] holm(List<LogRank> tests) {
    double[] adjusted = tests.stream().mapToDouble(LogRank::pValue).toArray();
    List<Integer> ascending =
        IntStream.range(0, adjusted.length)
            .filter(i -> !Double.isNaN(adjusted[i]))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> adjusted[i]))
            .toList();
    int remaining = ascending.size();
    double floor = 0;
    for (int i : ascending) {
      floor = Math.max(floor, Math.min(1, adjusted[i] * remaining--));
      adjusted[i] = floor;
    }
    return adjusted;
  }
}
