package org.topoflock.internal.statistics;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/**
 * Regressions on N of a quantity that several runs measured at each N.
 *
 * <p>Runs are resampled within each N. Percentile intervals are far too narrow with the 3 to 10
 * runs that are usual, so the bootstrap gives standard errors and Student's t gives the intervals.
 * Where the levels lie off the line by more than that, their scatter about it widens the intervals.
 */
public final class SizeScaling {
  private final int resamples;
  private final long seed;

  /** The runs at one N. */
  public record Level(double size, List<Double> values) {
    public Level {
      values = List.copyOf(values);
    }

    public double[] array() {
      return values.stream().mapToDouble(Double::doubleValue).toArray();
    }
  }

  /** The law prefactor × N^−exponent. */
  public record PowerLaw(Estimate exponent, double prefactor) implements Serializable {
    public static final PowerLaw UNDEFINED = new PowerLaw(Estimate.UNDEFINED, Double.NaN);
  }

  /** The law a/N + b. */
  public record OffsetLaw(Estimate a, Estimate b) implements Serializable {
    public static final OffsetLaw UNDEFINED = new OffsetLaw(Estimate.UNDEFINED, Estimate.UNDEFINED);
  }

  /** A statistic of one level; its variance is NaN if a single run gave it. */
  private record Ordinate(double value, double variance, double degreesOfFreedom) {}

  private record Line(Estimate slope, Estimate intercept) {}

  public SizeScaling(int resamples, long seed) {
    this.resamples = resamples;
    this.seed = seed;
  }

  /** Least squares of log mean on log N. Needs two levels, and every mean positive. */
  public PowerLaw ofMean(List<Level> levels) {
    return powerLaw(levels, means(levels, Math::log));
  }

  /** Least squares of the mean on 1/N. Needs two levels. */
  public OffsetLaw withOffset(List<Level> levels) {
    Line line = fit(levels, size -> 1 / size, means(levels, mean -> mean));
    return new OffsetLaw(line.slope(), line.intercept());
  }

  /** Least squares of log standard deviation on log N. Needs two levels, each with some spread. */
  public PowerLaw ofSpread(List<Level> levels) {
    RandomGenerator random = new Well19937c(seed);
    ToDoubleFunction<double[]> logSpread = values -> Math.log(StatUtils.variance(values)) / 2;
    double meanBias =
        levels.stream().mapToDouble(SizeScaling::logSpreadBias).average().orElseThrow();
    List<Ordinate> ordinates =
        levels.stream()
            .map(
                level -> {
                  double[] values = level.array();
                  double half = (values.length - 1) / 2.0;
                  // Correct the small-sample bias, or levels with fewer runs would tilt the line.
                  double bias = logSpreadBias(level) - meanBias;
                  // The bootstrap underestimates this variance from a handful of runs, so use at
                  // least that of normal theory.
                  double variance =
                      Math.max(
                          bootstrapVariance(values, values.length, logSpread, random),
                          Gamma.trigamma(half) / 4);
                  return new Ordinate(logSpread.applyAsDouble(values) - bias, variance, 1e6);
                })
            .toList();
    return powerLaw(levels, ordinates);
  }

  private static double logSpreadBias(Level level) {
    double half = (level.values().size() - 1) / 2.0;
    return (Gamma.digamma(half) - Math.log(half)) / 2;
  }

  private List<Ordinate> means(List<Level> levels, DoubleUnaryOperator scale) {
    RandomGenerator random = new Well19937c(seed);
    ToDoubleFunction<double[]> statistic = values -> scale.applyAsDouble(StatUtils.mean(values));
    return levels.stream()
        .map(
            level -> {
              double[] values = level.array();
              // Drawing n − 1 of n makes the variance of a mean unbiased.
              int draws = values.length - 1;
              double variance =
                  draws == 0 ? Double.NaN : bootstrapVariance(values, draws, statistic, random);
              return new Ordinate(statistic.applyAsDouble(values), variance, draws);
            })
        .toList();
  }

  /**
   * The bootstrap variance of a statistic. Resamples where it is not finite (one run drawn every
   * time, say) are skipped.
   */
  private double bootstrapVariance(
      double[] values, int draws, ToDoubleFunction<double[]> statistic, RandomGenerator random) {
    SummaryStatistics replicates = new SummaryStatistics();
    double[] resample = new double[draws];
    for (int i = 0; i < resamples; i++) {
      Arrays.setAll(resample, unused -> values[random.nextInt(values.length)]);
      double replicate = statistic.applyAsDouble(resample);
      if (Double.isFinite(replicate)) {
        replicates.addValue(replicate);
      }
    }
    return replicates.getVariance();
  }

  private static PowerLaw powerLaw(List<Level> levels, List<Ordinate> logarithms) {
    Line line = fit(levels, size -> -Math.log(size), logarithms);
    return new PowerLaw(line.slope(), Math.exp(line.intercept().value()));
  }

  private static Line fit(List<Level> levels, DoubleUnaryOperator abscissa, List<Ordinate> ys) {
    double[] xs = levels.stream().mapToDouble(Level::size).map(abscissa).toArray();
    double centre = StatUtils.mean(xs);
    double squares = StatUtils.populationVariance(xs) * xs.length;
    double[] slope = Arrays.stream(xs).map(x -> (x - centre) / squares).toArray();
    double[] intercept = Arrays.stream(slope).map(w -> 1.0 / xs.length - centre * w).toArray();
    Ordinate misfit = misfit(xs, slope, intercept, ys);
    return new Line(weightedSum(slope, ys, misfit), weightedSum(intercept, ys, misfit));
  }

  /**
   * The variance about the line that sampling error does not explain, by the method of moments. It
   * is zero unless the residuals reject the line at 5%, by a χ² test that pools the levels'
   * variances.
   */
  private static Ordinate misfit(
      double[] xs, double[] slope, double[] intercept, List<Ordinate> ys) {
    int freedom = xs.length - 2;
    double squares = 0;
    double expected = 0;
    for (int i = 0; i < xs.length; i++) {
      double residual = ys.get(i).value();
      for (int j = 0; j < xs.length; j++) {
        residual -= (intercept[j] + slope[j] * xs[i]) * ys.get(j).value();
      }
      squares += residual * residual;
      expected += (1 - intercept[i] - slope[i] * xs[i]) * ys.get(i).variance();
    }
    boolean rejected =
        freedom > 0
            && squares * freedom
                > expected
                    * new ChiSquaredDistribution(null, freedom).inverseCumulativeProbability(0.95);
    return rejected
        ? new Ordinate(0, (squares - expected) / freedom, freedom)
        : new Ordinate(0, 0, 1);
  }

  /**
   * A weighted sum of the ordinates, with an interval from the Welch–Satterthwaite degrees of
   * freedom.
   */
  private static Estimate weightedSum(double[] weights, List<Ordinate> ys, Ordinate misfit) {
    double sum = 0;
    double variance = StatUtils.sumSq(weights) * misfit.variance();
    double instability = variance * variance / misfit.degreesOfFreedom();
    for (int i = 0; i < weights.length; i++) {
      Ordinate y = ys.get(i);
      double share = weights[i] * weights[i] * y.variance();
      sum += weights[i] * y.value();
      variance += share;
      instability += share * share / y.degreesOfFreedom();
    }
    return variance > 0
        ? Estimate.student(sum, Math.sqrt(variance), variance * variance / instability)
        : Estimate.withoutInterval(sum);
  }
}
