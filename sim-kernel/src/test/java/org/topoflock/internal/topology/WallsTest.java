package org.topoflock.internal.topology;

import static java.lang.Math.PI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.internal.topology.Swarm.SLAB;
import static org.topoflock.internal.topology.Swarm.turn;

import org.junit.jupiter.api.Test;
import org.topoflock.model.Axis;
import org.topoflock.model.Parameter;
import org.topoflock.model.Particles;

/** Nothing is carried from one wall to the other. */
final class WallsTest {
  /** The loops along z would be odd on one side of x = 0.5, and even on the other. */
  @Test
  void endsThatDoNotMeetMakeNoDefectAndNoParity() {
    Particles swarm =
        SLAB.draw((x, y, z) -> turn(2 * PI * z * Math.sin(PI * x), 1, 0, 0), (x, y, z) -> 1.0);
    assertThat(Defects.of(field("none", swarm)).orElseThrow().segments()).isNotEmpty();

    Defects walled = Defects.of(field("z", swarm)).orElseThrow();
    assertThat(walled.segments()).isEmpty();
    assertThat(walled.oddShare(Axis.X)).isZero();
    assertThat(walled.oddShare(Axis.Z)).isNaN();
  }

  /** A periodic box would demand a second one. It can be placed to within a cell. */
  @Test
  void aLoneDefectIsFoundAlsoInAVoid() {
    for (double hole : new double[] {0, 0.15}) {
      Particles swarm =
          SLAB.draw(
              (x, y, z) -> turn(Math.atan2(z - 0.3, x - 0.6), 1, 0, 0),
              (x, y, z) -> Math.hypot(z - 0.3, x - 0.6) < hole || z > 1 - hole ? 0.0 : 1.0);
      assertThat(Defects.of(field("xz", swarm)).orElseThrow().segments())
          .singleElement()
          .satisfies(
              line ->
                  assertThat(Math.hypot(line.z() - 0.3, line.x() - 0.6)).isLessThan(0.06 + hole));
    }
  }

  /** The layer holds 1,500 particles, so its density is good to 2%. */
  @Test
  void aCrowdAtOneWallDoesNotShowAtTheOther() {
    AttitudeField field =
        field("z", SLAB.draw((x, y, z) -> turn(0, 1, 0, 0), (x, y, z) -> z < 0.5 ? 1.0 : 0.0));
    Lattice lattice = field.lattice();
    double lowest = 0;
    for (int x = 0; x < lattice.mesh().alongX(); x++) {
      lowest += field.density(lattice.cell(x, 0, 0)) / lattice.mesh().alongX();
      assertThat(field.density(lattice.cell(x, 0, lattice.mesh().alongZ() - 1))).isZero();
    }
    assertThat(lowest).isCloseTo(2, within(0.16));
  }

  private static AttitudeField field(String walls, Particles swarm) {
    return AttitudeField.of(SLAB.run().toBuilder().set(Parameter.WALLS, walls).build(), swarm);
  }
}
