package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.topoflock.internal.outcome.Outcome;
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
    List<List<Outcome>> variants =
        List.of(
            ensemble.outcomes(),
            ensemble.runs().stream().map(RunSummary::tightened).toList(),
            ensemble.runs().stream().map(RunSummary::loosened).toList());
    List<Sensitivity> rows = new ArrayList<>();
    for (Clock clock : Clock.values()) {
      ToDoubleFunction<List<Outcome>> median =
          all -> new KaplanMeier(clock.read(all)).median().value();
      rows.add(row(ensemble.point(), "median_" + clock.key(), "", variants, median));
    }
    for (String path :
        variants.stream().flatMap(List::stream).map(Outcome::path).distinct().sorted().toList()) {
      ToDoubleFunction<List<Outcome>> frequency =
          all ->
              (double) all.stream().filter(each -> each.path().equals(path)).count() / all.size();
      rows.add(row(ensemble.point(), FREQUENCY, path, variants, frequency));
    }
    return rows;
  }

  /** The larger of the two moves; NaN if one of the three medians was not reached. */
  public double largestShift() {
    return Math.max(Math.abs(tightened - value), Math.abs(loosened - value));
  }

  private static Sensitivity row(
      Point point,
      String quantity,
      String path,
      List<List<Outcome>> variants,
      ToDoubleFunction<List<Outcome>> figure) {
    double[] values = variants.stream().mapToDouble(figure).toArray();
    return new Sensitivity(point, quantity, path, values[0], values[1], values[2]);
  }
}
