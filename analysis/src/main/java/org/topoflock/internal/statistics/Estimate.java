package org.topoflock.internal.statistics;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.interval.ConfidenceInterval;
import org.apache.commons.math3.stat.interval.WilsonScoreInterval;

/** A value with its 95% interval. Any of the three is NaN where the data do not define it. */
public record Estimate(double value, double low, double high) implements Serializable {
  public static final Estimate UNDEFINED = withoutInterval(Double.NaN);

  static final double Z = new NormalDistribution(null, 0, 1).inverseCumulativeProbability(0.975);

  /** A cache of Student's t quantiles, since the series table needs the same few in every row. */
  private static final Map<Double, Double> STUDENT = new ConcurrentHashMap<>();

  public static Estimate withoutInterval(double value) {
    return new Estimate(value, Double.NaN, Double.NaN);
  }

  /** A frequency with Wilson's interval. */
  public static Estimate frequency(int count, int total) {
    if (total == 0) {
      return UNDEFINED;
    }
    ConfidenceInterval wilson = new WilsonScoreInterval().createInterval(total, count, 0.95);
    return new Estimate(
        (double) count / total,
        count == 0 ? 0 : wilson.getLowerBound(),
        count == total ? 1 : wilson.getUpperBound());
  }

  /**
   * A frequency whose count may yet fall or rise within limits. The interval spans Wilson's for
   * both, and the value is NaN if they could move it by more than chance does. Where there is no
   * chance it is exact, and has no interval.
   */
  public static Estimate frequency(int count, int least, int most, int total, boolean exact) {
    if (exact) {
      return least == most ? withoutInterval((double) count / total) : UNDEFINED;
    }
    Estimate seen = frequency(count, total);
    Estimate lowest = frequency(least, total);
    Estimate highest = frequency(most, total);
    boolean open = seen.excludes(lowest.value) || seen.excludes(highest.value);
    return new Estimate(open ? Double.NaN : seen.value, lowest.low, highest.high);
  }

  /** A mean with Student's interval. */
  public static Estimate mean(double[] values) {
    double mean = StatUtils.mean(values);
    return values.length < 2
        ? withoutInterval(mean)
        : student(mean, Math.sqrt(StatUtils.variance(values) / values.length), values.length - 1);
  }

  /** The ratio of two totals over the same runs, with Student's interval by the delta method. */
  public static Estimate ratio(double[] tops, double[] bottoms) {
    double ratio = StatUtils.sum(tops) / StatUtils.sum(bottoms);
    double bottom = StatUtils.mean(bottoms);
    double[] linearised = new double[tops.length];
    Arrays.setAll(linearised, i -> ratio + (tops[i] - ratio * bottoms[i]) / bottom);
    return mean(linearised);
  }

  /** The standard deviation of two or more values, with the χ² interval of normal data. */
  public static Estimate deviation(double[] values) {
    int freedom = values.length - 1;
    double squares = StatUtils.variance(values) * freedom;
    ChiSquaredDistribution law = new ChiSquaredDistribution(null, freedom);
    return new Estimate(
        Math.sqrt(squares / freedom),
        Math.sqrt(squares / law.inverseCumulativeProbability(0.975)),
        Math.sqrt(squares / law.inverseCumulativeProbability(0.025)));
  }

  /** A value with Student's interval. */
  public static Estimate student(double value, double standardError, double degreesOfFreedom) {
    double t =
        degreesOfFreedom == Math.rint(degreesOfFreedom)
            ? STUDENT.computeIfAbsent(degreesOfFreedom, Estimate::quantileOfStudent)
            : quantileOfStudent(degreesOfFreedom);
    return new Estimate(value, value - t * standardError, value + t * standardError);
  }

  private static double quantileOfStudent(double degreesOfFreedom) {
    return new TDistribution(null, degreesOfFreedom).inverseCumulativeProbability(0.975);
  }

  /** A positive value whose logarithm has the given standard error. */
  static Estimate logNormal(double value, double logError) {
    return new Estimate(value, value * Math.exp(-Z * logError), value * Math.exp(Z * logError));
  }

  /** A probability whose interval is symmetric in log(−log p); there is none at 0 or 1. */
  static Estimate logLog(double probability, double standardError) {
    if (probability < 1e-12 || probability > 1 - 1e-12) {
      return withoutInterval(Math.rint(probability));
    }
    double stretch = Math.exp(-Z * standardError / (probability * Math.log(probability)));
    return new Estimate(
        probability, Math.pow(probability, stretch), Math.pow(probability, 1 / stretch));
  }

  public boolean isDefined() {
    return !Double.isNaN(value);
  }

  /** Whether the interval has both bounds and leaves out a value. */
  public boolean excludes(double other) {
    return !Double.isNaN(width()) && (other < low || other > high);
  }

  public double width() {
    return high - low;
  }

  /** The relative difference from a reference; undefined where that is zero. */
  public Estimate relativeTo(double reference) {
    if (reference == 0) {
      return UNDEFINED;
    }
    double one = low / reference - 1;
    double other = high / reference - 1;
    return new Estimate(value / reference - 1, Math.min(one, other), Math.max(one, other));
  }
}
