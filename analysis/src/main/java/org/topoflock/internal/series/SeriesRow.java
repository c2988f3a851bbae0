package org.topoflock.internal.series;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.topoflock.internal.extension.AxisColumn;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.statistics.Estimate;

/**
 * One quantity at one time, over the runs of a point.
 *
 * @param axis along which the quantity has several values at a time; else empty
 * @param position on that axis; else NaN
 * @param runs those that have a value then
 */
public record SeriesRow(
    Point point,
    String quantity,
    String axis,
    double position,
    double time,
    int runs,
    Estimate mean,
    double deviation,
    double median,
    List<String> notes)
    implements Serializable {
  static SeriesRow of(Point point, String quantity, double time, double[] values) {
    if (values.length == 0) {
      return without(point, quantity, time, 0, "undefined in every run");
    }
    // Sort first, so that rounding in the sums does not depend on the order of the runs.
    Arrays.sort(values);
    int runs = values.length;
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    double mean = sum / runs;
    double squares = 0;
    for (double value : values) {
      squares += (value - mean) * (value - mean);
    }
    double deviation = Math.sqrt(squares / (runs - 1));
    return new SeriesRow(
        point,
        quantity,
        "",
        Double.NaN,
        time,
        runs,
        runs == 1
            ? Estimate.withoutInterval(mean)
            : Estimate.student(mean, deviation / Math.sqrt(runs), runs - 1),
        deviation,
        (values[(runs - 1) / 2] + values[runs / 2]) / 2,
        List.of());
  }

  static SeriesRow without(Point point, String quantity, double time, int runs, String reason) {
    return new SeriesRow(
        point,
        quantity,
        "",
        Double.NaN,
        time,
        runs,
        Estimate.UNDEFINED,
        Double.NaN,
        Double.NaN,
        List.of(reason));
  }

  /** This row of an {@link AxisColumn}, as one of its quantity's values along the axis. */
  SeriesRow at(double place) {
    AxisColumn column = AxisColumn.parse(quantity).orElseThrow();
    return new SeriesRow(
        point, column.quantity(), column.axis(), place, time, runs, mean, deviation, median, notes);
  }
}
