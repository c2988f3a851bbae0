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
    for (EventKind event : EventKind.values()) {
      ToDoubleFunction<EventCounts> median =
          counts -> new KaplanMeier(counts.times(event)).median().value();
      rows.add(row(ensemble.point(), "median_" + event.key(), "", variants, median));
    }
    List<PathCounts> paths = variants.stream().map(ensemble::paths).toList();
    Counts<String> taken = new Counts<>();
    paths.forEach(counts -> taken.addAll(counts.all()));
    for (String path : taken.values(Comparator.naturalOrder())) {
      rows.add(
          row(ensemble.point(), FREQUENCY, path, paths, counts -> counts.frequency(path).value()));
    }
    return rows;
  }

  /**
   * The larger change caused by tightening or loosening; NaN if one of the three figures is
   * undefined.
   */
  public double largestShift() {
    return Math.max(Math.abs(tightened - value), Math.abs(loosened - value));
  }

  private static <T> Sensitivity row(
      Point point, String quantity, String path, List<T> variants, ToDoubleFunction<T> figure) {
    double[] values = variants.stream().mapToDouble(figure).toArray();
    return new Sensitivity(point, quantity, path, values[0], values[1], values[2]);
  }
}
