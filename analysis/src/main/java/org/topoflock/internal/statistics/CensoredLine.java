package org.topoflock.internal.statistics;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * The regression time = intercept + slope × ln N + a normal error, by maximum likelihood. An event
 * lies between two samples, and a censored run outlasted its time.
 *
 * @param notes why a figure is undefined, or what the fit assumes
 */
public record CensoredLine(Estimate slope, double intercept, List<String> notes)
    implements Serializable {

  /** So many runs had one lifetime at one x. */
  private record Datum(double x, Lifetime lifetime, int count) {}

  /** Fits the lifetimes at each value of ln N. */
  public static CensoredLine of(SortedMap<Double, Counts<Lifetime>> levels) {
    if (levels.size() < 2) {
      return none("it needs runs at two or more values of N");
    }
    List<Datum> data = new ArrayList<>();
    levels.forEach(
        (x, times) ->
            times.values(Lifetime.ORDER).forEach(t -> data.add(new Datum(x, t, times.get(t)))));
    List<Datum> events = data.stream().filter(each -> !each.lifetime.censored()).toList();
    if (events.stream().map(Datum::x).distinct().count() < 2) {
      return none("it needs runs that end at two or more values of N (raise duration)");
    }
    int count = events.stream().mapToInt(Datum::count).sum();
    List<String> notes = new ArrayList<>();
    if (events.size() < data.size()) {
      notes.add("the fit assumes that the times scatter normally beyond the censoring time");
    }
    if (count < 3) {
      notes.add("no interval: it needs three runs that end");
    }
    Optional<CensoredLine> fit = new Likelihood(data).maximize(count, List.copyOf(notes));
    if (fit.isEmpty() && events.size() == data.size()) {
      return throughMiddles(events, List.copyOf(notes));
    }
    return fit.orElse(none("the likelihood has no maximum, for lack of scatter between the runs"));
  }

  /** Least squares, for times that lie on a line as closely as the samples can tell. */
  private static CensoredLine throughMiddles(List<Datum> events, List<String> notes) {
    SimpleRegression line = new SimpleRegression();
    for (Datum each : events) {
      for (int i = 0; i < each.count; i++) {
        line.addData(each.x, (each.lifetime.since() + each.lifetime.time()) / 2);
      }
    }
    return new CensoredLine(
        estimate(line.getSlope(), line.getSlopeStdErr(), line.getN()), line.getIntercept(), notes);
  }

  private static Estimate estimate(double slope, double error, long events) {
    return events < 3
        ? Estimate.withoutInterval(slope)
        : Estimate.student(slope, error, events - 2.0);
  }

  private static CensoredLine none(String why) {
    return new CensoredLine(Estimate.UNDEFINED, Double.NaN, List.of("no regression: " + why));
  }

  /**
   * In Olsen's parameters, where z = a + b x + c t is standard normal, the logarithm is concave.
   */
  private static final class Likelihood {
    /** A scatter of under this share of a sample's spacing cannot be told from none. */
    private static final double LEAST_SCATTER = 0.15;

    private final List<Datum> data;
    private final double centre;
    private final double unit;
    private final double spacing;

    Likelihood(List<Datum> data) {
      this.data = data;
      centre = data.stream().mapToDouble(Datum::x).average().orElseThrow();
      unit = data.stream().mapToDouble(each -> each.lifetime.time()).max().orElseThrow();
      spacing =
          data.stream()
              .mapToDouble(each -> each.lifetime.time() - each.lifetime.since())
              .max()
              .orElseThrow();
    }

    Optional<CensoredLine> maximize(int events, List<String> notes) {
      return Newton.maximize(this::evaluate, new ArrayRealVector(new double[] {0, 0, 1}), 3)
          .filter(top -> unit / top.at().getEntry(2) > LEAST_SCATTER * spacing)
          .map(
              top -> {
                double scatter = unit / top.at().getEntry(2);
                double slope = -top.at().getEntry(1) * scatter;
                RealVector gradient =
                    new ArrayRealVector(new double[] {0, -scatter, -slope * scatter / unit});
                // Without censoring, this factor and Student's t make the interval exact.
                double variance =
                    gradient.dotProduct(top.covariance().operate(gradient))
                        * events
                        / (events - 2.0);
                return new CensoredLine(
                    estimate(slope, Math.sqrt(variance), events),
                    -top.at().getEntry(0) * scatter - slope * centre,
                    notes);
              });
    }

    /** Each run adds log(Φ(after) − Φ(before)), where a censored one has no upper end. */
    private Newton.Evaluation evaluate(RealVector at) {
      double sum = 0;
      RealVector score = new ArrayRealVector(3);
      RealMatrix information = new Array2DRowRealMatrix(3, 3);
      for (Datum each : data) {
        boolean censored = each.lifetime.censored();
        RealVector before = regressors(each.x, each.lifetime.since());
        RealVector after = regressors(each.x, each.lifetime.time());
        double low = at.dotProduct(before);
        double high = censored ? Double.POSITIVE_INFINITY : at.dotProduct(after);
        double chance = low > 0 ? tail(low) - tail(high) : tail(-high) - tail(-low);
        double atLow = density(low) / chance;
        double atHigh = density(high) / chance;
        RealVector slope = after.mapMultiply(atHigh).subtract(before.mapMultiply(atLow));
        sum += each.count * StrictMath.log(chance);
        score = score.add(slope.mapMultiply(each.count));
        information =
            information.add(
                slope
                    .outerProduct(slope)
                    .add(after.outerProduct(after).scalarMultiply(censored ? 0 : high * atHigh))
                    .subtract(before.outerProduct(before).scalarMultiply(low * atLow))
                    .scalarMultiply(each.count));
      }
      return new Newton.Evaluation(sum, score, information);
    }

    private RealVector regressors(double x, double time) {
      return new ArrayRealVector(new double[] {1, x - centre, time / unit});
    }

    private static double tail(double z) {
      return Erf.erfc(z / Math.sqrt(2)) / 2;
    }

    private static double density(double z) {
      return StrictMath.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
    }
  }
}
