package org.topoflock.internal.outcome;

import java.io.Serializable;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.jspecify.annotations.Nullable;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;
import org.topoflock.model.Sample;
import org.topoflock.model.TwistMode;

/** How many turns the roll makes along each side of the box. */
public record Wave(int x, int y, int z) implements Serializable {
  public static final Wave UNTWISTED = new Wave(0, 0, 0);

  public static Wave of(TwistMode mode) {
    return new Wave(mode.kx(), mode.ky(), mode.kz());
  }

  static Wave along(Axis axis, int turns) {
    return new Wave(
        axis == Axis.X ? turns : 0, axis == Axis.Y ? turns : 0, axis == Axis.Z ? turns : 0);
  }

  int turns(Axis axis) {
    return switch (axis) {
      case X -> x;
      case Y -> y;
      case Z -> z;
    };
  }

  /** The unsigned winding: (0, 0, −2) winds twice and the diagonal (1, 1, 0) once. */
  public int winding() {
    return ArithmeticUtils.gcd(x, ArithmeticUtils.gcd(y, z));
  }

  boolean isVertical() {
    return x == 0 && y == 0 && z != 0;
  }

  /**
   * Hand-written, because a record's generated equals is slow until the JIT compiler has optimised
   * it.
   */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Wave that && x == that.x && y == that.y && z == that.z;
  }

  @Override
  public int hashCode() {
    return (31 * x + y) * 31 + z;
  }

  Vector3D vector(Box box) {
    return new Vector3D(x / box.x(), y / box.y(), z / box.z()).scalarMultiply(2 * Math.PI);
  }

  /** The cosine of the angle between the wave vector and the mean direction of motion. */
  double alignment(Box box, Sample sample) {
    double kx = x / box.x();
    double ky = y / box.y();
    double kz = z / box.z();
    double along = z == 0 ? 0 : kz * Math.cos(sample.pitch());
    if (x != 0 || y != 0) {
      along +=
          (kx * Math.cos(sample.yaw()) + ky * Math.sin(sample.yaw())) * Math.sin(sample.pitch());
    }
    return Math.max(-1, Math.min(1, along / Math.sqrt(kx * kx + ky * ky + kz * kz)));
  }

  @Override
  public String toString() {
    return "[" + x + " " + y + " " + z + "]";
  }
}
