package org.topoflock.internal.statistics;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The cumulative incidence of one kind of event among competing kinds. */
public final class AalenJohansen {
  private AalenJohansen() {}

  /** The chance of having had this kind of event by a time, with its log-log interval. */
  public record Step(double time, int atRisk, int events, Estimate incidence)
      implements CurveStep, Serializable {}

  /**
   * One step for each time at which the kind occurred.
   *
   * @param all every run's time to its first event, of whatever kind
   * @param ofKind the members of {@code all} that ended in an event of this kind
   */
  public static List<Step> incidence(Counts<Lifetime> all, Counts<Lifetime> ofKind) {
    Map<Double, Integer> counts =
        RiskSet.of(ofKind).stream().collect(Collectors.toMap(RiskSet::time, RiskSet::events));
    List<Step> steps = new ArrayList<>();
    double survival = 1;
    double incidence = 0;
    // The delta-method variance of (incidence, survival), carried forward from time to time.
    double variance = 0;
    double covariance = 0;
    double survivalVariance = 0;
    for (RiskSet set : RiskSet.of(all)) {
      int events = counts.getOrDefault(set.time(), 0);
      double hazard = (double) events / set.atRisk();
      double stay = 1 - set.hazard();
      double noise = survival * survival / set.atRisk();
      variance += hazard * (2 * covariance + hazard * survivalVariance + noise * (1 - hazard));
      covariance = stay * (covariance + hazard * (survivalVariance - noise));
      survivalVariance = stay * (stay * survivalVariance + noise * set.hazard());
      incidence += survival * hazard;
      survival *= stay;
      if (events > 0) {
        Estimate estimate = Estimate.logLog(incidence, Math.sqrt(Math.max(0, variance)));
        steps.add(new Step(set.time(), set.atRisk(), events, estimate));
      }
    }
    return steps;
  }
}
