package org.topoflock.internal.observables;

import java.util.Arrays;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.topoflock.model.Axis;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/**
 * The mass and the flux in slabs across one axis. They are equal along a periodic axis. Between
 * walls they widen in geometric progression from each wall to the middle.
 */
final class Slabs {
  static final int COUNT = 40;

  /** The slab at a wall, as a share of the thinnest layer that alignment or flight can make. */
  private static final double THINNEST = 0.25;

  /** In radii. Thinner slabs would hold too few particles. */
  private static final double SHORTEST_FLIGHT = 0.1;

  /** Below this density a field's heading is the error of its interpolation. */
  private static final double VOID = 1e-3;

  private final double[] edges = new double[COUNT + 1];

  /** For each slab: the mass, then the sum of the headings. */
  private final double[][] sums = new double[COUNT][4];

  Slabs(Parameters run, Axis axis) {
    double side = run.box().side(axis);
    double flight = run.speed() / run.get(Parameter.JUMP_RATE);
    double atWall =
        THINNEST * Math.min(run.radius(), Math.max(flight, SHORTEST_FLIGHT * run.radius()));
    Arrays.setAll(edges, edge -> side * edge / COUNT);
    if (run.isWalled(axis) && atWall < 0.99 * edges[1]) {
      double halfGap = side / 2 / atWall;
      double ratio =
          new BrentSolver(1e-12)
              .solve(1000, r -> StrictMath.log(widths(r, COUNT / 2) / halfGap), 1 + 1e-6, 100);
      for (int edge = 1; edge < COUNT / 2; edge++) {
        edges[edge] = atWall * widths(ratio, edge);
        edges[COUNT - edge] = side - edges[edge];
      }
    }
  }

  /** So many slabs together, in widths of the first. */
  private static double widths(double ratio, int slabs) {
    return (StrictMath.pow(ratio, slabs) - 1) / (ratio - 1);
  }

  double thinnest() {
    return edges[1];
  }

  /** Adds a mass and its flux at one place. */
  void add(double place, double[] part) {
    int found = Arrays.binarySearch(edges, place);
    add(Math.max(0, Math.min(COUNT - 1, found < 0 ? -found - 2 : found)), part, 1);
  }

  /** Spreads them evenly between two places. */
  void spread(double from, double to, double[] part) {
    for (int slab = 0; slab < COUNT; slab++) {
      double overlap = Math.min(to, edges[slab + 1]) - Math.max(from, edges[slab]);
      add(slab, part, Math.max(0, overlap) / (to - from));
    }
  }

  private void add(int slab, double[] part, double share) {
    for (int i = 0; i < part.length; i++) {
      sums[slab][i] += share * part[i];
    }
  }

  double middle(int slab) {
    return (edges[slab] + edges[slab + 1]) / 2;
  }

  /** As a multiple of the box's mean, for a swarm of this mass. */
  double density(int slab, double mass) {
    return Math.max(0, sums[slab][0]) / mass / share(slab);
  }

  private double share(int slab) {
    return (edges[slab + 1] - edges[slab]) / edges[COUNT];
  }

  /** A component of the mean heading, from 0 for x. NaN in an empty slab. */
  double heading(int slab, int component) {
    return sums[slab][0] > VOID * share(slab)
        ? sums[slab][1 + component] / sums[slab][0]
        : Double.NaN;
  }

  double polarization(int slab) {
    return new Vector3D(heading(slab, 0), heading(slab, 1), heading(slab, 2)).getNorm();
  }
}
