package org.topoflock.internal.initial;

import java.util.List;
import org.topoflock.model.Axis;

/**
 * One block of an envelope over a density: a part of the box, and the band of densities that it
 * covers there.
 */
record Cell(Span x, Span y, Span z, double floor, double height) {
  /** One of so many equal parts of a side. */
  record Span(double side, double index, double count) {
    /** Narrower parts would leave a position too few digits. */
    private static final double MOST = 0x1p40;

    /** The place that lies a share of the way through this part. */
    double at(double share) {
      return side * (index + share) / count;
    }

    Interval range() {
      return new Interval(at(0), at(1));
    }

    private Span half(int which) {
      return new Span(side, 2 * index + which, 2 * count);
    }
  }

  Span along(Axis axis) {
    return switch (axis) {
      case X -> x;
      case Y -> y;
      case Z -> z;
    };
  }

  /** The place that lies these shares of the way through the cell. */
  Place at(double alongX, double alongY, double alongZ) {
    return new Place(x.at(alongX), y.at(alongY), z.at(alongZ));
  }

  /** As a share of the box's. */
  double volume() {
    return 1 / (x.count * y.count * z.count);
  }

  double mass() {
    return (height - floor) * volume();
  }

  boolean isFinest() {
    return Math.max(x.count, Math.max(y.count, z.count)) >= Span.MOST;
  }

  Cell upTo(double ceiling) {
    return new Cell(x, y, z, floor, Math.max(floor, ceiling));
  }

  List<Cell> halves(Axis axis) {
    return List.of(half(axis, 0), half(axis, 1));
  }

  private Cell half(Axis axis, int which) {
    return new Cell(
        axis == Axis.X ? x.half(which) : x,
        axis == Axis.Y ? y.half(which) : y,
        axis == Axis.Z ? z.half(which) : z,
        floor,
        height);
  }
}
