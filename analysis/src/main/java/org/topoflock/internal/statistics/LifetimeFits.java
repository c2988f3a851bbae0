package org.topoflock.internal.statistics;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * Maximum-likelihood fits of S(t) = exp(−t / mean) and S(t) = exp(−(t / scale)^shape), with Wald
 * intervals on the logarithms. A fit that the data cannot carry is undefined.
 *
 * @param notes why a fit is undefined
 */
public record LifetimeFits(
    Estimate exponentialMean, Estimate weibullShape, Estimate weibullScale, List<String> notes)
    implements Serializable {
  /** Wald's intervals hold for large samples, and are far too narrow for a handful of events. */
  private static final int FEWEST_EVENTS = 10;

  public static LifetimeFits of(Counts<Lifetime> lifetimes) {
    int events = lifetimes.count(each -> !each.censored());
    if (events < FEWEST_EVENTS) {
      return none(
          lifetimes.total() == 0
              ? List.of()
              : List.of("no fits: they need " + FEWEST_EVENTS + " events"));
    }
    if (fitsOneInstant(lifetimes)) {
      return none(
          List.of("no fits: the events lie within a sample of each other (lower sample-every)"));
    }
    WeibullLikelihood likelihood = new WeibullLikelihood(lifetimes);
    Optional<WeibullLikelihood.Maximum> weibull = likelihood.maximize(/* freeShape= */ true);
    Optional<WeibullLikelihood.Maximum> exponential = likelihood.maximize(/* freeShape= */ false);
    if (weibull.isEmpty() || exponential.isEmpty()) {
      return none(List.of("no fits: the likelihood has no maximum"));
    }
    Estimate shape = weibull.get().shape();
    Estimate mean = exponential.get().scale();
    if (events == lifetimes.total()) {
      return new LifetimeFits(mean, shape, weibull.get().scale(), List.of());
    }
    // The longest lives set the shape, so that of censored runs would tell their duration. A
    // constant
    // hazard can be measured over any time.
    return shape.excludes(1)
        ? none(List.of("no fits: runs are censored, and the hazard is not constant"))
        : new LifetimeFits(
            mean,
            Estimate.UNDEFINED,
            Estimate.UNDEFINED,
            List.of("no Weibull fit: runs are censored"));
  }

  /** Whether all the events could have happened at one time, which an infinite shape fits best. */
  private static boolean fitsOneInstant(Counts<Lifetime> lifetimes) {
    List<Lifetime> sorted = lifetimes.values(Lifetime.ORDER);
    double firstEvent =
        sorted.stream().filter(each -> !each.censored()).findFirst().orElseThrow().time();
    return sorted.stream().allMatch(each -> each.since() <= firstEvent);
  }

  private static LifetimeFits none(List<String> notes) {
    return new LifetimeFits(Estimate.UNDEFINED, Estimate.UNDEFINED, Estimate.UNDEFINED, notes);
  }
}
