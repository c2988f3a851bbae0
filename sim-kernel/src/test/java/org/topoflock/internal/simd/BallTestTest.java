package org.topoflock.internal.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.simd.Lanes.BLOCK;
import static org.topoflock.internal.simd.Lanes.ORIGIN;
import static org.topoflock.internal.simd.Lanes.WIDTH;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.internal.arithmetic.Flight;
import org.topoflock.internal.arithmetic.Portable;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.initial.InitialPopulation;
import org.topoflock.model.Parameters;
import org.topoflock.testing.Fixtures;

/**
 * Puts particles on a ball's surface, where a sketch alone would misjudge them. Its bound on the
 * error could be a little too small, and change a run's bits too seldom for a comparison of runs to
 * notice.
 */
class BallTestTest {
  /** A fast flight is rounded coarsely, which matters most beside a small radius. */
  @ParameterizedTest
  @CsvSource({
    "radius=0.025, 1",
    "radius=0.025, 399",
    "radius=0.002 speed=5, 1",
    "radius=0.002 speed=5, 200",
    "radius=0.002 speed=5 box-x=30, 7",
    "radius=0.025 box-y=0.06 box-z=2, 3",
    "radius=0.025 box-y=0.05, 0"
  })
  void aSketchDecidesAsTheExactTestDoes(String settings, int age) {
    Parameters run =
        Fixtures.parameters("particles=5000 initial=disorder duration=1 " + settings).build();
    Flight flight = Flight.of(run);
    assertThat(age).isLessThan(flight.anchorSteps());
    float travel = (float) age * flight.stride();
    Flight.Scale[] axes = {flight.x(), flight.y(), flight.z()};

    Workspace workspace = new Workspace(1);
    workspace.settleIn(new int[0]);
    Arrays.fill(workspace.memory, Workspace.BLOCK_OF, Workspace.BLOCK_OF + 2, ORIGIN + BLOCK);
    Arrays.fill(workspace.memory, Workspace.BALL_OF, Workspace.BALL_OF + 2, Workspace.ballAt(0));
    BallTest test = new BallTest(flight, workspace, new ReadAhead());
    test.beginStep(age);
    int[] state = new Swarm(WIDTH).state;
    Random random = new Random(1);
    int[] inside = {0};
    InitialPopulation.drawn(run, 7)
        .forEach(
            (index, batch, row) -> {
              int[] particle = new int[Batch.FIELDS];
              flight.load(batch, row, age, particle, 0, 1);
              for (int field = 0; field < Batch.FIELDS; field++) {
                int at = ORIGIN + field * WIDTH;
                Arrays.fill(state, at, at + WIDTH, particle[field]);
              }
              double[] way = {random.nextGaussian(), random.nextGaussian(), random.nextGaussian()};
              double length = Math.sqrt(Arrays.stream(way).map(part -> part * part).sum());
              // Off the surface by anything from the last bit to well beyond the sketch's error.
              double distance = 1 + random.nextGaussian() * Math.scalb(1.0, -random.nextInt(8, 26));
              int[] centre = new int[BLOCK];
              for (int axis = 0; axis < 3; axis++) {
                double place = batch.values[Batch.FIELDS * row + axis];
                centre[axis * WIDTH] =
                    axes[axis].coordinate(place + run.radius() * distance * way[axis] / length);
              }
              test.place(centre, 0, 0, 1);
              boolean sketched = test.sketch(state, 0, WIDTH);
              assertThat(sketched).isEqualTo(age > 0);

              long expected = beyondBall(particle, centre, flight, travel) < 0 ? 1 : 0;
              assertThat(test.test(state, 1, sketched))
                  .as("particle %d", index)
                  .isEqualTo(expected);
              inside[0] += (int) expected;
            });
    // A fair coin's count has a standard deviation of 35.
    assertThat(inside[0]).as("particles inside").isBetween(2250, 2750);
  }

  private static float beyondBall(int[] particle, int[] centre, Flight flight, float travel) {
    return Portable.beyondBall(
        Portable.apart(particle[Batch.X], centre[Lanes.X]),
        Portable.apart(centre[Lanes.Y], particle[Batch.Y]),
        Portable.apart(centre[Lanes.Z], particle[Batch.Z]),
        flight.x().unit(),
        flight.y().unit(),
        flight.z().unit(),
        travel,
        Float.intBitsToFloat(particle[Batch.QW]),
        Float.intBitsToFloat(particle[Batch.QX]),
        Float.intBitsToFloat(particle[Batch.QY]),
        Float.intBitsToFloat(particle[Batch.QZ]));
  }
}
