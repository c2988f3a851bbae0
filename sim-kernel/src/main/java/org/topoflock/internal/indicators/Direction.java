package org.topoflock.internal.indicators;

/** A vector in space. */
public record Direction(double x, double y, double z) {
  double dot(Direction other) {
    return x * other.x + y * other.y + z * other.z;
  }

  Direction cross(Direction b) {
    return new Direction(y * b.z - z * b.y, z * b.x - x * b.z, x * b.y - y * b.x);
  }

  double length() {
    return Math.sqrt(dot(this));
  }

  Direction unit() {
    double length = length();
    return new Direction(x / length, y / length, z / length);
  }

  /** The part of this vector that is across a unit vector. */
  Direction across(Direction unit) {
    double along = dot(unit);
    return new Direction(x - along * unit.x, y - along * unit.y, z - along * unit.z);
  }
}
