package org.topoflock.internal.view;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.topology.AttitudeField;
import org.topoflock.internal.topology.Lattice;
import org.topoflock.model.Axis;
import org.topoflock.model.Box;
import org.topoflock.model.Mesh;
import org.topoflock.model.Particles;

class VoxelsTest {
  /** One particle lies on the upper face, in one of eight layers. Smoothing leaves it ¾ or ½. */
  @Test
  void theFarFaceShowsOnTheNearOneUnlessTheyAreWalls() {
    Voxels walled = voxels(List.of(Axis.Z));
    assertThat(walled.at(0.5, 0.5, 0).density()).isZero();
    assertThat(walled.at(0.5, 0.5, 1).density()).isEqualTo(8 * 0.75);
    assertThat(voxels(List.of()).at(0.5, 0.5, 0).density()).isEqualTo(8 * (0.5 + 0.25) / 2);
  }

  private static Voxels voxels(List<Axis> walls) {
    Particles one = Particles.of(new double[] {0.5, 0.5, 1, 1, 0, 0, 0});
    return new Voxels(
        AttitudeField.on(new Lattice(new Mesh(new Box(1, 1, 1), 1, 1, 8), walls), one));
  }
}
