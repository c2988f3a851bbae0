package org.topoflock.internal.topology;

import java.util.List;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;
import org.topoflock.model.Mesh;
import org.topoflock.model.Parameters;

/** Equal cells that fill the box. They are numbered with x running fastest, then y. */
public record Lattice(Box box, List<Axis> walls, int alongX, int alongY, int alongZ) {
  /** Arrays by axis are in this order. */
  static final List<Axis> AXES = List.of(Axis.X, Axis.Y, Axis.Z);

  /** The one that a run's radius, twist and κ call for, given so many of its particles. */
  public static Lattice suiting(Parameters run, int particles) {
    return Resolution.of(run, particles);
  }

  /** The cells of a solver without particles. */
  public static Lattice of(Parameters run, Mesh mesh) {
    return new Lattice(run.box(), run.walls(), mesh.alongX(), mesh.alongY(), mesh.alongZ());
  }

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

  public double spacing(Axis axis) {
    return box.side(axis) / cells(axis);
  }

  public int cell(int x, int y, int z) {
    return (z * alongY + y) * alongX + x;
  }

  public double centre(int cell, Axis axis) {
    return (layer(cell, axis) + 0.5) * spacing(axis);
  }

  /** The layer that stands for one outside the box: its periodic image, or the one at the wall. */
  public int inside(Axis axis, long layer) {
    return walls.contains(axis)
        ? (int) Math.max(0, Math.min(cells(axis) - 1, layer))
        : Math.floorMod(layer, cells(axis));
  }

  /** How far apart the numbers of neighbours along an axis are. */
  int stride(Axis axis) {
    return switch (axis) {
      case X -> 1;
      case Y -> alongX;
      case Z -> alongX * alongY;
    };
  }

  int layer(int cell, Axis axis) {
    return cell / stride(axis) % cells(axis);
  }

  /**
   * For each cell, the one that lies so many steps further along an axis. Where a wall is in the
   * way, it is the cell itself.
   */
  int[] shifted(Axis axis, int steps) {
    int stride = stride(axis);
    int period = stride * cells(axis);
    int ahead = stride * Math.floorMod(steps, cells(axis));
    int[] shifted = new int[cells()];
    if (walls.contains(axis)) {
      for (int cell = 0; cell < shifted.length; cell++) {
        int layer = layer(cell, axis) + steps;
        shifted[cell] = layer >= 0 && layer < cells(axis) ? cell + stride * steps : cell;
      }
      return shifted;
    }
    for (int first = 0; first < shifted.length; first += period) {
      for (int i = 0; i < period; i++) {
        shifted[first + i] = first + i + ahead - (i + ahead < period ? 0 : period);
      }
    }
    return shifted;
  }
}
