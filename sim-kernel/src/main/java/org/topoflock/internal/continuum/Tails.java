package org.topoflock.internal.continuum;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.topoflock.model.Axis;
import org.topoflock.model.Mesh;

/**
 * Tells whether a mesh suits some fields. Their tail along an axis is the mean square, summed over
 * the fields, of their waves that are under four cells long.
 */
final class Tails {
  /** How far below the tolerance a coarser mesh must be, so that it is not soon refined again. */
  private static final double MARGIN = 1e-3;

  private record Tail(Axis axis, double size, double sizeIfHalved) {}

  private final Mesh mesh;

  /** The largest first. */
  private final List<Tail> tails = new ArrayList<>();

  /** Takes an even number of fields. */
  Tails(Spectral space, double[][] fields) {
    mesh = space.mesh();
    space.axes().forEach(axis -> tails.add(measure(space.line(axis), axis, fields)));
    tails.sort(Comparator.comparingDouble(Tail::size).reversed());
  }

  /**
   * The coarsest mesh, from a fine one down to a least, on which some fields are smooth. Coming
   * from above, it sees the details that would fall between the cells of a coarse mesh.
   */
  static Spectral coarsen(
      Spectral space, Mesh least, Function<Spectral, double[][]> fields, double tolerance) {
    Mesh mesh = space.mesh();
    if (mesh.equals(least)) {
      return space;
    }
    for (Tail tail : new Tails(space, fields.apply(space)).tails) {
      int half = mesh.cells(tail.axis) / 2;
      if (tail.sizeIfHalved <= tolerance && half >= least.cells(tail.axis)) {
        mesh = mesh.with(tail.axis, half);
      }
    }
    return mesh.equals(space.mesh()) ? space : coarsen(space.on(mesh), least, fields, tolerance);
  }

  /** Doubles a mesh's cells until the fields that are made on it are smooth, or no more fit. */
  static Spectral refine(
      Spectral space,
      Function<Spectral, double[][]> fields,
      double tolerance,
      Predicate<Mesh> fits) {
    Mesh mesh = space.mesh();
    Mesh finer =
        new Tails(space, fields.apply(space))
            .suiting(tolerance, other -> covers(other, mesh) && fits.test(other));
    return finer.equals(mesh) ? space : refine(space.on(finer), fields, tolerance, fits);
  }

  /** Whether a mesh is at least as fine as another along every axis. */
  static boolean covers(Mesh fine, Mesh coarse) {
    return Stream.of(Axis.values()).allMatch(axis -> fine.cells(axis) >= coarse.cells(axis));
  }

  /** The worst axis, if its tail is too large or is no number. */
  Optional<Axis> above(double tolerance) {
    return tails.stream().filter(tail -> !(tail.size <= tolerance)).map(Tail::axis).findFirst();
  }

  /** The mesh with each axis's cells doubled or halved as its tail asks, where that is admitted. */
  Mesh suiting(double tolerance, Predicate<Mesh> admitted) {
    Mesh best = mesh;
    for (Tail tail : tails) {
      int cells = mesh.cells(tail.axis);
      boolean idle = tail.sizeIfHalved < MARGIN * tolerance;
      Mesh other =
          best.with(tail.axis, tail.size > tolerance ? 2 * cells : idle ? cells / 2 : cells);
      best = admitted.test(other) ? other : best;
    }
    return best;
  }

  private static Tail measure(Line line, Axis axis, double[][] fields) {
    double size = 0;
    double sizeIfHalved = 0;
    for (int field = 0; field < fields.length; field += 2) {
      for (int row = 0; row < line.rows(); row++) {
        line.load(fields[field], row, line.real);
        line.load(fields[field + 1], row, line.imaginary);
        line.toModes();
        for (int mode = line.size / 8 + 1; mode < 7 * line.size / 8; mode++) {
          double power =
              line.real[mode] * line.real[mode] + line.imaginary[mode] * line.imaginary[mode];
          sizeIfHalved += power;
          size += 4 * Math.abs(line.waves(mode)) > line.size ? power : 0;
        }
      }
    }
    double scale = 1.0 / line.size / line.size / line.rows();
    return new Tail(axis, scale * size, scale * sizeIfHalved);
  }
}
