package org.topoflock.internal.statistics;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The product-limit survival curve, with the conventions of R's {@code survfit}. */
public final class KaplanMeier {
  /** How close the curve must be to a level to count as lying on it. */
  private static final double ON_LEVEL = 1.5e-8;

  private final List<RiskSet> riskSets;
  private final List<Step> steps = new ArrayList<>();

  /** The curve from an observed time onwards, with its pointwise log-log interval. */
  public record Step(double time, int atRisk, int events, int censored, Estimate survival)
      implements CurveStep, Serializable {}

  /** The area under the curve up to a horizon. */
  public record RestrictedMean(double mean, double standardError, double horizon)
      implements Serializable {}

  public KaplanMeier(Counts<Lifetime> lifetimes) {
    riskSets = RiskSet.of(lifetimes);
    double survival = 1;
    double greenwood = 0;
    for (RiskSet set : riskSets) {
      survival *= 1 - set.hazard();
      greenwood += set.greenwood();
      Estimate estimate = Estimate.logLog(survival, survival * Math.sqrt(greenwood));
      steps.add(new Step(set.time(), set.atRisk(), set.events(), set.censored(), estimate));
    }
  }

  public List<Step> steps() {
    return List.copyOf(steps);
  }

  public int events() {
    return riskSets.stream().mapToInt(RiskSet::events).sum();
  }

  public Estimate median() {
    return quantile(0.5);
  }

  /**
   * The time by which a fraction of runs has had the event, with bounds from the confidence band.
   * Each is NaN if not reached.
   */
  public Estimate quantile(double fraction) {
    return new Estimate(
        crossing(Estimate::value, 1 - fraction),
        crossing(Estimate::low, 1 - fraction),
        crossing(Estimate::high, 1 - fraction));
  }

  /**
   * The area under the curve up to a horizon, or up to the last observation if that is earlier and
   * censored.
   */
  public RestrictedMean restrictedMean(double wantedHorizon) {
    if (steps.isEmpty()) {
      return new RestrictedMean(Double.NaN, Double.NaN, Double.NaN);
    }
    Step last = steps.get(steps.size() - 1);
    double horizon = last.censored() > 0 ? Math.min(wantedHorizon, last.time()) : wantedHorizon;
    double areaBeyond = 0;
    double variance = 0;
    double until = horizon;
    for (int i = steps.size() - 1; i >= 0; i--) {
      Step step = steps.get(i);
      if (step.time() <= horizon) {
        areaBeyond += step.survival().value() * (until - step.time());
        variance += areaBeyond * areaBeyond * riskSets.get(i).greenwood();
        until = step.time();
      }
    }
    return new RestrictedMean(until + areaBeyond, Math.sqrt(variance), horizon);
  }

  /**
   * The first time at or below the level; the middle of the stretch, if the curve rests on it.
   * Unlike R, it gives none while the curve rests there to its end, where the middle would move
   * with the duration.
   */
  private double crossing(ToDoubleFunction<Estimate> curve, double level) {
    double reached = Double.NaN;
    for (Step step : steps) {
      double height = curve.applyAsDouble(step.survival());
      if (Double.isNaN(reached) && height <= level + ON_LEVEL) {
        reached = step.time();
      }
      if (height < level - ON_LEVEL) {
        return (reached + step.time()) / 2;
      }
    }
    return Double.NaN;
  }
}
