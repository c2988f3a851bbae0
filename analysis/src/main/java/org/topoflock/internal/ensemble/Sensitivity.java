package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.statistics.Counts;
import org.topoflock.internal.statistics.KaplanMeier;

/**
 * One figure at three settings of the thresholds.
 *
 * @param path empty unless the figure is a frequency
 */
public record Sensitivity(
    Point point, String quantity, String path, double value, double tightened, double loosened)
    implements Serializable {

  public static final String FREQUENCY = "frequency";

  static List<Sensitivity> of(Ensemble ensemble) {
    List<EventCounts> variants = ensemble.tally().variants;
    List<Sensitivity> rows = new ArrayList<>();
    for (Clock clock : Clock.values()) {
      ToDoubleFunction<EventCounts> median =
          counts -> new KaplanMeier(counts.times(clock)).median().value();
      rows.add(row(ensemble.point(), "median_" + clock.key(), "", variants, median));
    }
    Counts<String> paths = new Counts<>();
    variants.forEach(counts -> paths.addAll(counts.paths()));
    for (String path : paths.values(Comparator.naturalOrder())) {
      ToDoubleFunction<EventCounts> frequency =
          counts -> (double) counts.paths().get(path) / ensemble.point().runs();
      rows.add(row(ensemble.point(), FREQUENCY, path, variants, frequency));
    }
    return rows;
  }

  /**
   * The larger change caused by tightening or loosening; NaN if one of the three medians was not
   * reached.
   */
  public double largestShift() {
    return Math.max(Math.abs(tightened - value), Math.abs(loosened - value));
  }

  private static Sensitivity row(
      Point point,
      String quantity,
      String path,
      List<EventCounts> variants,
      ToDoubleFunction<EventCounts> figure) {
    double[] values = variants.stream().mapToDouble(figure).toArray();
    return new Sensitivity(point, quantity, path, values[0], values[1], values[2]);
  }
}
