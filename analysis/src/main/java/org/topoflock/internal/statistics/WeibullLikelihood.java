package org.topoflock.internal.statistics;

import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * The likelihood of S(t) = exp(−exp(a + b log t)) for events that lie between two samples, and for
 * censored runs. Its logarithm is concave in (a, b), so Newton's method finds the one maximum. The
 * shape is b, and b = 1 is the exponential law.
 */
final class WeibullLikelihood {
  /** The maximum, with the covariance of (a, b). Times are in the given unit. */
  record Maximum(double unit, double a, double b, RealMatrix covariance) {
    Estimate shape() {
      return Estimate.logNormal(b, Math.sqrt(covariance.getEntry(1, 1)) / b);
    }

    Estimate scale() {
      RealVector slope = new ArrayRealVector(new double[] {-1 / b, a / (b * b)});
      return Estimate.logNormal(
          unit * Math.exp(-a / b), Math.sqrt(slope.dotProduct(covariance.operate(slope))));
    }
  }

  private final Counts<Lifetime> counts;
  private final List<Lifetime> lifetimes;
  private final double unit;

  /** Needs an event after time zero. */
  WeibullLikelihood(Counts<Lifetime> counts) {
    this.counts = counts;
    lifetimes = counts.values(Lifetime.ORDER);
    // In units of the longest time, no power of a time can overflow.
    unit = lifetimes.get(lifetimes.size() - 1).time();
  }

  /** Empty if the search does not converge, as when the likelihood has no maximum. */
  Optional<Maximum> maximize(boolean freeShape) {
    return Newton.maximize(
            this::evaluate, new ArrayRealVector(new double[] {0, 1}), freeShape ? 2 : 1)
        .map(
            top -> new Maximum(unit, top.at().getEntry(0), top.at().getEntry(1), top.covariance()));
  }

  /**
   * With cumulative hazards u and v at its two ends, an event adds −u + log(1 − exp(u − v)). A
   * censored run adds −u.
   */
  private Newton.Evaluation evaluate(RealVector at) {
    double sum = 0;
    RealVector score = new ArrayRealVector(2);
    RealMatrix information = new Array2DRowRealMatrix(2, 2);
    for (Lifetime each : lifetimes) {
      int count = counts.get(each);
      RealVector before = regressors(each.since());
      double u = each.since() == 0 ? 0 : Math.exp(at.dotProduct(before));
      RealMatrix uCurvature = before.outerProduct(before).scalarMultiply(u);
      sum -= count * u;
      score = score.subtract(before.mapMultiply(count * u));
      information = information.add(uCurvature.scalarMultiply(count));
      if (!each.censored()) {
        RealVector after = regressors(each.time());
        double v = Math.exp(at.dotProduct(after));
        RealVector gapSlope = after.mapMultiply(v).subtract(before.mapMultiply(u));
        RealMatrix gapCurvature = after.outerProduct(after).scalarMultiply(v).subtract(uCurvature);
        double odds = 1 / Math.expm1(v - u);
        sum += count * Math.log(-Math.expm1(u - v));
        score = score.add(gapSlope.mapMultiply(count * odds));
        information =
            information.add(
                gapSlope
                    .outerProduct(gapSlope)
                    .scalarMultiply(1 + odds)
                    .subtract(gapCurvature)
                    .scalarMultiply(count * odds));
      }
    }
    return new Newton.Evaluation(sum, score, information);
  }

  private RealVector regressors(double time) {
    return new ArrayRealVector(new double[] {1, time == 0 ? 0 : Math.log(time / unit)});
  }
}
