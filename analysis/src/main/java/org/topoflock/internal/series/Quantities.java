package org.topoflock.internal.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.topoflock.internal.store.runs.Columns;
import org.topoflock.model.Sample;

/** The quantities of the series table. NaN stands for an undefined value. */
public final class Quantities {
  /**
   * The stored indicators whose mean over runs has a meaning. A wave vector's or a phase's has
   * none.
   */
  private static final List<Columns.Column<Sample>> AVERAGED =
      Columns.SCALARS.stream()
          .filter(column -> !column.name().matches("time|yaw|mode._(k.|phase)"))
          .toList();

  public static final List<String> BUILT_IN =
      Stream.concat(AVERAGED.stream().map(Columns.Column::name), Stream.of("unwrapped_yaw"))
          .toList();

  private Quantities() {}

  /** For each of {@link #BUILT_IN}, its value at each sample. */
  static List<double[]> of(List<Sample> samples) {
    List<double[]> series = new ArrayList<>();
    for (Columns.Column<Sample> column : AVERAGED) {
      double[] values = new double[samples.size()];
      Arrays.setAll(
          values,
          i ->
              column.value().apply(samples.get(i)) instanceof Number number
                  ? number.doubleValue()
                  : Double.NaN);
      series.add(values);
    }
    series.add(unwrappedYaw(samples));
    return series;
  }

  /**
   * The stored yaw jumps between 0 and 2π, and the mean of those two is no direction of any run.
   */
  private static double[] unwrappedYaw(List<Sample> samples) {
    double[] yaw = new double[samples.size()];
    for (int i = 0; i < yaw.length; i++) {
      double stored = samples.get(i).yaw();
      yaw[i] =
          stored - 2 * Math.PI * Math.rint((stored - (i == 0 ? 0 : yaw[i - 1])) / (2 * Math.PI));
    }
    return yaw;
  }
}
