package org.topoflock.internal.view;

import java.util.List;
import org.topoflock.internal.topology.AttitudeField;
import org.topoflock.internal.topology.Lattice;
import org.topoflock.model.Axis;
import org.topoflock.model.Quaternion;

/** Reads a field's {@link Channel}s at any place, and so on any grid. */
public record Voxels(AttitudeField field) {
  private static final List<Axis> AXES = List.of(Axis.values());

  /**
   * The field at one place.
   *
   * @param clear whether the attitude stands out from the noise
   */
  public record Voxel(Quaternion attitude, double density, boolean clear) {
    public int level(Channel channel) {
      return clear ? channel.level(attitude, density) : channel.levelWithoutOrder(density);
    }
  }

  /** Interpolates between the eight nearest cells. The place is in shares of the box's sides. */
  public Voxel at(double... place) {
    Lattice lattice = field.lattice();
    int[] cells = {lattice.mesh().alongX(), lattice.mesh().alongY(), lattice.mesh().alongZ()};
    double[] sum = new double[4];
    double density = 0;
    double clarity = 0;
    for (int corner = 0; corner < 8; corner++) {
      int[] layers = new int[3];
      double weight = 1;
      for (int i = 0; i < 3; i++) {
        double exact = place[i] * cells[i] - 0.5;
        int layer = (int) Math.floor(exact) + (corner >> i & 1);
        weight *= 1 - Math.abs(exact - layer);
        layers[i] = lattice.inside(AXES.get(i), layer);
      }
      int cell = lattice.cell(layers[0], layers[1], layers[2]);
      density += weight * field.density(cell);
      if (field.isClear(cell)) {
        clarity += weight;
        Quaternion q = field.attitude(cell);
        // q and −q are one attitude, and must not cancel.
        double signed = Math.copySign(weight, q.dot(quaternion(sum)));
        sum[0] += signed * q.w();
        sum[1] += signed * q.x();
        sum[2] += signed * q.y();
        sum[3] += signed * q.z();
      }
    }
    boolean clear = clarity >= 0.5;
    return new Voxel(clear ? quaternion(sum).normalized() : Quaternion.IDENTITY, density, clear);
  }

  private static Quaternion quaternion(double[] parts) {
    return new Quaternion(parts[0], parts[1], parts[2], parts[3]);
  }
}
