package org.topoflock.model;

import java.util.List;

/** Equal cells that fill a box. A field has one value at the centre of each, x varying fastest. */
public record Mesh(Box box, int alongX, int alongY, int alongZ) {
  private static final List<Axis> AXES = List.of(Axis.values());

  public int cells() {
    return alongX * alongY * alongZ;
  }

  public int cells(Axis axis) {
    return switch (axis) {
      case X -> alongX;
      case Y -> alongY;
      case Z -> alongZ;
    };
  }

  /** How far apart in a field's array two neighbours along an axis are. */
  public int stride(Axis axis) {
    return switch (axis) {
      case X -> 1;
      case Y -> alongX;
      case Z -> alongX * alongY;
    };
  }

  /** A coordinate of a cell's centre. */
  public double centre(int cell, Axis axis) {
    return (cell / stride(axis) % cells(axis) + 0.5) * box.side(axis) / cells(axis);
  }

  /** The cell in which the centre of a cell of another mesh of the box lies. */
  public int holding(Mesh other, int cell) {
    int found = 0;
    for (Axis axis : AXES) {
      found += stride(axis) * (int) (other.centre(cell, axis) / box.side(axis) * cells(axis));
    }
    return found;
  }

  public Mesh with(Axis axis, int cells) {
    return new Mesh(
        box,
        axis == Axis.X ? cells : alongX,
        axis == Axis.Y ? cells : alongY,
        axis == Axis.Z ? cells : alongZ);
  }
}
