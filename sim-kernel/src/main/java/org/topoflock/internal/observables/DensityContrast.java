package org.topoflock.internal.observables;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.topoflock.internal.extension.ContinuumObservable;
import org.topoflock.model.Axis;
import org.topoflock.model.Distribution;
import org.topoflock.model.Mesh;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Sample;

/**
 * The variance over the mean of the counts in cells about 2R wide, which is 1 for uniform
 * positions. Its excess over 1 grows as the mean count, so at N = ∞ it is the excess for each
 * particle of that count: the variance of the density, whose mean is 1.
 */
public final class DensityContrast implements ContinuumObservable {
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
      long along = cellsAlong(run, axis);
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

  @Override
  public double[] measureDistribution(Parameters run, Sample sample, Distribution swarm) {
    Mesh mesh = swarm.mesh();
    for (Axis axis : Axis.values()) {
      if (run.uses(Parameter.RADIUS) && cellsAlong(run, axis) < mesh.cells(axis)) {
        mesh = mesh.with(axis, (int) cellsAlong(run, axis));
      }
    }
    double[][] moments = swarm.moments(mesh);
    double[] densities = new double[mesh.cells()];
    Arrays.setAll(densities, i -> moments[0][i] + moments[4][i] + moments[7][i] + moments[9][i]);
    double mean = StatUtils.mean(densities);
    return new double[] {StatUtils.populationVariance(densities) / (mean * mean)};
  }

  private static long cellsAlong(Parameters run, Axis axis) {
    return Math.round(run.box().side(axis) / (2 * run.radius()));
  }
}
