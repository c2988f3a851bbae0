package org.topoflock.internal.view;

import java.util.Comparator;
import java.util.stream.Stream;
import org.topoflock.internal.topology.Defects;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;

/** A plane across an axis of the box, and what is shown on it. */
public record Slice(Axis normal, double position, Quantity quantity) {
  /** The axis that leaves the largest face in sight. In a cube it is y, which cuts no twist. */
  public static Axis thinnest(Box box) {
    return Stream.of(Axis.Y, Axis.X, Axis.Z)
        .min(Comparator.comparingDouble(box::side))
        .orElseThrow();
  }

  public Axis across() {
    return normal == Axis.X ? Axis.Y : Axis.X;
  }

  public Axis up() {
    return normal == Axis.Z ? Axis.Y : Axis.Z;
  }

  /** The place in the box of a point of the plane, both in shares of the sides. */
  public double[] place(Box box, double across, double up) {
    double depth = position / box.side(normal);
    return switch (normal) {
      case X -> new double[] {depth, across, up};
      case Y -> new double[] {across, depth, up};
      case Z -> new double[] {across, up, depth};
    };
  }

  public boolean isPiercedBy(Defects.Segment segment) {
    // Compared in layers, so that of two segments that meet in the plane exactly one counts.
    return segment.axis() == normal
        && Math.round(start(segment, normal) / segment.length())
            == (long) (position / segment.length());
  }

  public static double start(Defects.Segment segment, Axis axis) {
    return switch (axis) {
      case X -> segment.x();
      case Y -> segment.y();
      case Z -> segment.z();
    };
  }
}
