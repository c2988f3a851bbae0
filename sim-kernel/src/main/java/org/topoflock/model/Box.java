package org.topoflock.model;

import java.io.Serializable;

/** The side lengths of the box, which has a corner at the origin. */
public record Box(double x, double y, double z) implements Serializable {
  public double side(Axis axis) {
    return switch (axis) {
      case X -> x;
      case Y -> y;
      case Z -> z;
    };
  }

  public double volume() {
    return x * y * z;
  }

  public double shortestSide() {
    return Math.min(x, Math.min(y, z));
  }

  public double longestSide() {
    return Math.max(x, Math.max(y, z));
  }

  /** The periodic image of a coordinate that lies in [0, side). */
  public double wrap(Axis axis, double coordinate) {
    double side = side(axis);
    double wrapped = coordinate - side * Math.floor(coordinate / side);
    return wrapped >= 0 && wrapped < side ? wrapped : 0;
  }
}
