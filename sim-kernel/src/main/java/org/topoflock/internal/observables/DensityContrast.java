package org.topoflock.internal.observables;

import java.util.Arrays;
import java.util.List;
import org.topoflock.model.Axis;
import org.topoflock.model.Observable;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Sample;

/**
 * The variance over the mean of the counts in cells about 2R wide, which is 1 for uniform
 * positions.
 */
public final class DensityContrast implements Observable {
  @Override
  public String name() {
    return "density";
  }

  @Override
  public List<String> columns() {
    return List.of("density_contrast");
  }

  @Override
  public double[] measure(Parameters run, Sample sample, Particles particles) {
    long[] cellOf = new long[particles.count()];
    double cells = 1;
    for (Axis axis : Axis.values()) {
      double side = run.box().side(axis);
      long along = Math.round(side / (2 * run.radius()));
      Arrays.setAll(
          cellOf,
          i ->
              cellOf[i] * along
                  + Math.min(along - 1, (long) (particles.position(i, axis) / side * along)));
      cells *= (double) along;
    }
    // A small R makes far too many cells for an array of counts, so equal cells are sorted
    // together.
    Arrays.sort(cellOf);
    double squares = 0;
    for (int first = 0, next = 1; first < cellOf.length; next++) {
      if (next == cellOf.length || cellOf[next] != cellOf[first]) {
        squares += (double) (next - first) * (next - first);
        first = next;
      }
    }
    double mean = cellOf.length / cells;
    return new double[] {
      cells == 1 ? Double.NaN : (squares - cellOf.length * mean) / (cells - 1) / mean
    };
  }
}
