package org.topoflock.internal.topology;

import java.util.List;
import org.topoflock.model.Axis;
import org.topoflock.model.Mesh;
import org.topoflock.model.Parameters;

/** A mesh whose cells have neighbours: across a periodic side, but not through a wall. */
public record Lattice(Mesh mesh, List<Axis> walls) {
  /** Arrays by axis are in this order. */
  static final List<Axis> AXES = List.of(Axis.X, Axis.Y, Axis.Z);

  /** The one that a run's radius, twist and κ call for, given so many of its particles. */
  public static Lattice suiting(Parameters run, int particles) {
    return Resolution.of(run, particles);
  }

  public int cells() {
    return mesh.cells();
  }

  public int cells(Axis axis) {
    return mesh.cells(axis);
  }

  public double spacing(Axis axis) {
    return mesh.box().side(axis) / cells(axis);
  }

  public int cell(int x, int y, int z) {
    return (z * mesh.alongY() + y) * mesh.alongX() + x;
  }

  /** The layer that stands for one outside the box: its periodic image, or the one at the wall. */
  public int inside(Axis axis, long layer) {
    return walls.contains(axis)
        ? (int) Math.max(0, Math.min(cells(axis) - 1, layer))
        : Math.floorMod(layer, cells(axis));
  }

  int layer(int cell, Axis axis) {
    return cell / mesh.stride(axis) % cells(axis);
  }

  /**
   * For each cell, the one that lies so many steps further along an axis. Where a wall is in the
   * way, it is the cell itself.
   */
  int[] shifted(Axis axis, int steps) {
    int stride = mesh.stride(axis);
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
