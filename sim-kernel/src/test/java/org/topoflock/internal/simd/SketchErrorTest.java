package org.topoflock.internal.simd;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.internal.arithmetic.Flight;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.CellGrid;
import org.topoflock.internal.engine.WorkerThreads;
import org.topoflock.internal.initial.InitialPopulation;
import org.topoflock.model.Parameters;
import org.topoflock.testing.Fixtures;

/**
 * Holds the sketch to its bound on the error, against flights in double precision. A bound that is
 * a little too small would change a run's bits too seldom for a comparison of runs to notice.
 */
class SketchErrorTest {
  /** A fast flight is rounded coarsely, which matters most beside a small radius. */
  @ParameterizedTest
  @CsvSource({
    "radius=0.025, 1",
    "radius=0.025, 399",
    "radius=0.002 speed=5, 1",
    "radius=0.002 speed=5, 398",
    "radius=0.002 speed=5 box-x=30, 7",
    "radius=0.025 box-y=0.06 box-z=2, 3"
  })
  void noParticleIsFurtherFromItsSketchThanTheBound(String settings, int age) {
    Parameters run =
        Fixtures.parameters("particles=1e5 initial=disorder duration=1 " + settings).build();
    Flight flight = Flight.of(run);
    assertThat(age).isLessThan(flight.anchorSteps());

    CellGrid oneRow = new CellGrid(1, 1, 1, 1);
    int slots = Lanes.padded(run.particles());
    Swarm drawn = new Swarm(slots);
    drawn.load(InitialPopulation.drawn(run, 7), run.particles(), flight);
    Swarm swarm = new Swarm(slots);
    CellSorter sorter = new CellSorter(oneRow, flight, slots);
    try (WorkerThreads thread = new WorkerThreads(1)) {
      sorter.sort(drawn, age, swarm, thread);
    }
    RowRanges rows = new RowRanges(run.box(), oneRow, sorter);
    rows.find(new int[Batch.FIELDS * Lanes.GROUP], 1, (float) run.radius());
    Sketch sketch = new Sketch(flight, oneRow, sorter);
    sketch.beginStep(drawn.state, 0, 1);
    assertThat(sketch.cover(rows, 1, swarm.state, age)).isTrue();

    double travel = age * run.stride() / run.radius();
    // The axes err independently, so in a long run their worst errors meet in one particle.
    double square = 0;
    for (int axis = 0; axis < 3; axis++) {
      double worst = 0;
      for (int slot = 0; slot < run.particles(); slot++) {
        worst = Math.max(worst, error(sketch, swarm.state, slot, axis, flight, travel));
      }
      square += worst * worst;
    }
    // Rounding to 16 bits alone errs by this much. So many particles come within 1% of it.
    double rounding = 0x1p-17 * Math.hypot(run.box().y(), run.box().z()) / run.radius();
    assertThat(Math.sqrt(square))
        .isBetween(0.99 * rounding, (double) Sketch.error(flight, (float) travel));
  }

  /** In radii, as is the travel. */
  private static double error(
      Sketch sketch, int[] state, int slot, int axis, Flight flight, double travel) {
    int at = Lanes.offsetOf(slot);
    double w = Float.intBitsToFloat(state[at + Lanes.QW]);
    double x = Float.intBitsToFloat(state[at + Lanes.QX]);
    double y = Float.intBitsToFloat(state[at + Lanes.QY]);
    double z = Float.intBitsToFloat(state[at + Lanes.QZ]);
    double[] heading = {1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y)};
    double[] unit = {flight.x().unit(), flight.y().unit(), flight.z().unit()};
    int place = Sketch.offsetOf(slot + sketch.shiftOf[0]) + slot % Lanes.WIDTH;
    int yz = sketch.memory[place + Sketch.YZ];
    int[] rough = {sketch.memory[place], yz, yz << 16};
    int field = axis * Lanes.WIDTH;
    int flown = rough[axis] - sketch.bias(field) - state[at + field];
    return Math.abs(flown * unit[axis] - travel * heading[axis]);
  }
}
