package org.topoflock.internal.topology;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.topoflock.model.Axis;

/**
 * The lines round which the mean quaternion comes back negated, and the parity along each side.
 *
 * @param segments one for each pierced square
 * @param oddShares by axis, as {@link #oddShare} gives them
 */
public record Defects(List<Segment> segments, List<Double> oddShares) {
  /**
   * The piece of a line that pierces one square. It starts at (x, y, z) in the closed box, and runs
   * up an axis for the length of a cell.
   */
  public record Segment(double x, double y, double z, Axis axis, double length) {}

  /** Empty where there is too little order to follow. */
  public static Optional<Defects> of(AttitudeField field) {
    if (!field.isOrdered()) {
      return Optional.empty();
    }
    Lattice lattice = field.lattice();
    Links links = new Links(field);
    List<Segment> segments = new ArrayList<>();
    List<Double> oddShares = new ArrayList<>();
    for (Axis axis : Lattice.AXES) {
      int a = (Lattice.AXES.indexOf(axis) + 1) % 3;
      int b = (a + 1) % 3;
      for (int cell = 0; cell < lattice.cells(); cell++) {
        if (links.roundSquare(cell, a, b) < 0) {
          segments.add(through(lattice, cell, axis));
        }
      }
      oddShares.add(lattice.walls().contains(axis) ? Double.NaN : oddShare(lattice, links, axis));
    }
    return Optional.of(new Defects(List.copyOf(segments), List.copyOf(oddShares)));
  }

  public double length() {
    return segments.stream().mapToDouble(Segment::length).sum();
  }

  /**
   * The share of straight loops along a side that are odd; NaN if a void or a wall cuts them all.
   */
  public double oddShare(Axis axis) {
    return oddShares.get(Lattice.AXES.indexOf(axis));
  }

  private static double oddShare(Lattice lattice, Links links, Axis axis) {
    int stride = lattice.mesh().stride(axis);
    int along = Lattice.AXES.indexOf(axis);
    int odd = 0;
    int known = 0;
    for (int first = 0; first < lattice.cells(); first += stride * lattice.cells(axis)) {
      for (int cell = first; cell < first + stride; cell++) {
        int sign = links.roundBox(cell, along);
        odd += sign < 0 ? 1 : 0;
        known += sign * sign;
      }
    }
    return (double) odd / known;
  }

  /** A square joins four cells' centres, so its middle is on the edge that they share. */
  private static Segment through(Lattice lattice, int cell, Axis normal) {
    double[] start = new double[3];
    for (int i = 0; i < 3; i++) {
      Axis axis = Lattice.AXES.get(i);
      int layer = lattice.layer(cell, axis) + (axis == normal ? 0 : 1);
      start[i] = lattice.mesh().box().side(axis) * ((double) layer / lattice.cells(axis));
    }
    return new Segment(start[0], start[1], start[2], normal, lattice.spacing(normal));
  }
}
