package org.topoflock.model;

import java.io.Serializable;
import org.apache.commons.math3.util.FastMath;

/**
 * A quaternion, scalar first. One of unit length is the rotation A = [Ω, u, v], as is its negative.
 */
public record Quaternion(double w, double x, double y, double z) implements Serializable {
  public static final Quaternion IDENTITY = new Quaternion(1, 0, 0, 0);

  /** The rotation by an angle about an axis of the box. */
  public static Quaternion about(Axis axis, double angle) {
    // StrictMath gives the same bits on every machine, interpreted or compiled.
    double cos = StrictMath.cos(angle / 2);
    double sin = StrictMath.sin(angle / 2);
    return new Quaternion(
        cos, axis == Axis.X ? sin : 0, axis == Axis.Y ? sin : 0, axis == Axis.Z ? sin : 0);
  }

  public Quaternion times(Quaternion r) {
    return new Quaternion(
        w * r.w - x * r.x - y * r.y - z * r.z,
        w * r.x + x * r.w + y * r.z - z * r.y,
        w * r.y - x * r.z + y * r.w + z * r.x,
        w * r.z + x * r.y - y * r.x + z * r.w);
  }

  public double dot(Quaternion other) {
    return w * other.w + x * other.x + y * other.y + z * other.z;
  }

  public double norm() {
    return Math.sqrt(dot(this));
  }

  public Quaternion normalized() {
    double norm = norm();
    return new Quaternion(w / norm, x / norm, y / norm, z / norm);
  }

  /** The paper's ζ in [−π, π], from (v·e₃, u·e₃) = sin(pitch) × (cos ζ, sin ζ). */
  public double roll() {
    // FastMath gives the same bits on every machine.
    return FastMath.atan2(y * z + w * x, 0.5 - x * x - y * y);
  }

  /** A component of Ω, the direction of motion. */
  public double heading(Axis axis) {
    return switch (axis) {
      case X -> 1 - 2 * (y * y + z * z);
      case Y -> 2 * (x * y + w * z);
      case Z -> 2 * (x * z - w * y);
    };
  }
}
