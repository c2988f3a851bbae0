package org.topoflock.internal.statistics;

import java.io.Serializable;
import java.util.List;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * Maximum-likelihood fits of S(t) = exp(−t / mean) and S(t) = exp(−(t / scale)^shape) under
 * censoring, with Wald intervals on the logarithms.
 */
public record LifetimeFits(Estimate exponentialMean, Estimate weibullShape, Estimate weibullScale)
    implements Serializable {
  private static final double LEAST_SHAPE = 1e-3;
  private static final double GREATEST_SHAPE = 1e6;

  public static LifetimeFits of(List<Lifetime> lifetimes) {
    List<Lifetime> events = lifetimes.stream().filter(each -> !each.censored()).toList();
    if (events.isEmpty()) {
      return new LifetimeFits(Estimate.UNDEFINED, Estimate.UNDEFINED, Estimate.UNDEFINED);
    }
    int count = events.size();
    double[] times = lifetimes.stream().mapToDouble(Lifetime::time).filter(t -> t > 0).toArray();
    double exposure = lifetimes.stream().mapToDouble(Lifetime::time).sum();
    Estimate mean = Estimate.logNormal(exposure / count, 1 / Math.sqrt(count));

    // Times in units of the longest cannot overflow at any shape.
    double longest = lifetimes.stream().mapToDouble(Lifetime::time).max().orElseThrow();
    double meanLog = events.stream().mapToDouble(e -> Math.log(e.time() / longest)).sum() / count;
    if (!Double.isFinite(meanLog) || score(times, longest, meanLog, GREATEST_SHAPE) >= 0) {
      // An event at time zero, or all of them at the last time: the likelihood has no maximum.
      return new LifetimeFits(mean, Estimate.UNDEFINED, Estimate.UNDEFINED);
    }
    double shape =
        new BrentSolver(1e-12, 1e-12)
            .solve(500, k -> score(times, longest, meanLog, k), LEAST_SHAPE, GREATEST_SHAPE, 1);
    double scale = longest * Math.pow(moment(times, longest, shape, 0) / count, 1 / shape);

    // The observed information in (log scale, log shape).
    double scaleScale = shape * shape * count;
    double cross = -shape * shape * moment(times, scale, shape, 1);
    double shapeShape = count + shape * shape * moment(times, scale, shape, 2);
    double determinant = scaleScale * shapeShape - cross * cross;
    return new LifetimeFits(
        mean,
        Estimate.logNormal(shape, Math.sqrt(scaleScale / determinant)),
        Estimate.logNormal(scale, Math.sqrt(shapeShape / determinant)));
  }

  /** The derivative of the profile log-likelihood, which falls as the shape grows. */
  private static double score(double[] times, double unit, double meanLog, double shape) {
    return 1 / shape + meanLog - moment(times, unit, shape, 1) / moment(times, unit, shape, 0);
  }

  /** Σ x^shape (log x)^order, for x = time / unit. */
  private static double moment(double[] times, double unit, double shape, int order) {
    double sum = 0;
    for (double time : times) {
      sum += Math.pow(time / unit, shape) * Math.pow(Math.log(time / unit), order);
    }
    return sum;
  }
}
