package org.topoflock.internal.stability;

import java.util.Arrays;
import java.util.List;
import org.topoflock.model.Parameters;

/** When the noise of N particles ends a twist, by the linear theory. Nothing in it is fitted. */
public final class Forecast {
  /**
   * The share of its height by which the GOP may leave its plateau, unless a study sets another.
   */
  public static final double USUAL_BAND = 0.1;

  private static final int STEPS = 200;

  /** The variance is followed until it has grown by e²⁰, which is more than any N asks for. */
  private static final double E_FOLDS = 20;

  /** The slower waves of a wide box add little. */
  private static final int MOST_WAVES = 100;

  private final double fastestRate;
  private final double horizon;

  /** N times the variance of the heading in the growing waves, in steps up to the horizon. */
  private final double[] variance = new double[STEPS + 1];

  /** The rate at which a uniform tilt of a mill grows; NaN for any other twist. */
  private final double tiltRate;

  private final double forcing;

  Forecast(Parameters run, Stability stability) {
    Fluctuations fluctuations = new Fluctuations(run, stability.twist());
    forcing = fluctuations.forcing();
    tiltRate = stability.twist().isMill() ? stability.dampedRate(0, 0) : Double.NaN;
    fastestRate = stability.fastest().map(stability::dampedRate).orElse(0.0);
    List<Disturbance> growing = stability.growing().stream().limit(MOST_WAVES).toList();
    horizon =
        growing.stream()
            .mapToDouble(k -> Fluctuations.limit(stability.dampedWave(k), fastestRate))
            .reduce(E_FOLDS / (2 * fastestRate), Math::min);
    double[] times = new double[STEPS + 1];
    Arrays.setAll(times, step -> horizon * step / STEPS);
    for (Disturbance k : growing) {
      double[] own = fluctuations.ofHeading(stability.dampedWave(k), times);
      // Each disturbance is k and −k.
      double weight = 2 * stability.weight(k);
      Arrays.setAll(variance, step -> variance[step] + weight * own[step]);
    }
  }

  /** The expected persistence time: the earlier of the two ends, or infinity. */
  public double lifetime(int particles, double band, double angle) {
    return Math.min(breakup(particles, band), drift(particles, angle));
  }

  /**
   * When the growing waves have spread the headings by a variance of {@code band}. The GOP's height
   * above disorder has then fallen by that share. Infinite if no wave grows.
   */
  public double breakup(int particles, double band) {
    if (fastestRate == 0) {
      return Double.POSITIVE_INFINITY;
    }
    double target = band * particles;
    if (variance[0] >= target) {
      return 0;
    }
    for (int step = 1; step <= STEPS; step++) {
      if (variance[step] >= target) {
        double part = (target - variance[step - 1]) / (variance[step] - variance[step - 1]);
        return horizon * (step - 1 + part) / STEPS;
      }
    }
    // Beyond the horizon it goes on as one wave would, in proportion to exp(2λt) − 1.
    double rate = 2 * fastestRate;
    return StrictMath.log1p(StrictMath.expm1(rate * horizon) * target / variance[STEPS]) / rate;
  }

  /**
   * When the heading of a mill has wandered out of its plane by {@code angle} degrees, in the root
   * mean square. Infinite for any other twist.
   */
  public double drift(int particles, double angle) {
    if (Double.isNaN(tiltRate)) {
      return Double.POSITIVE_INFINITY;
    }
    double tilt = Math.toRadians(angle);
    double walk = tilt * tilt * particles / forcing;
    return tiltRate == 0 ? walk : StrictMath.log1p(2 * tiltRate * walk) / (2 * tiltRate);
  }
}
