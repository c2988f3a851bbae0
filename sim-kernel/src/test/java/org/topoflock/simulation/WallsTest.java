package org.topoflock.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.testing.Fixtures.distance;
import static org.topoflock.testing.Fixtures.parameters;
import static org.topoflock.testing.Fixtures.particles;
import static org.topoflock.testing.Fixtures.row;
import static org.topoflock.testing.Fixtures.scattered;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.model.Axis;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Quaternion;
import org.topoflock.testing.Tools;

class WallsTest {
  private static final Axis[] AXES = Axis.values();

  /** Ten steps of 0.07, with a chance of 1e-4 that a particle jumps in any. */
  private static final String FLIGHT =
      "walls=xyz box-x=0.3 box-y=0.2 box-z=0.45 nu-dt=1e-5 jump-rate=1e-4 speed=0.7 duration=1";

  /** Steps this long take many a particle across two or three walls at once. */
  @EachEngine
  void particlesFlyAsBilliardBalls(EngineKind engine) {
    SplittableRandom random = new SplittableRandom(1);
    List<double[]> rows = new ArrayList<>();
    for (int i = 0; i < 200; i++) {
      Quaternion any = scattered(random, 100);
      rows.add(row(random.nextDouble(0.3), random.nextDouble(0.2), random.nextDouble(0.45), any));
    }
    for (int i = 0; i < 10; i++) {
      rows.add(row(0, 0.1, 0.2, scattered(random, 100)));
      rows.add(row(0.1, 0.2, 0.2, scattered(random, 100)));
      Quaternion grazing = attitude(random.nextDouble(6), Math.pow(0.1, i + 1), 1);
      rows.add(row(0.1, 0.1, 0.45 - 1e-9, grazing));
    }
    Particles start = particles(rows.size(), rows::get);
    Parameters run = parameters(FLIGHT).initial(start).build();

    Particles end = finish(run, engine, start);

    for (int i = 0; i < start.count(); i++) {
      Particles expected = billiard(run, rows.get(i));
      // Single precision loses 2e-7 in a bounce, and more in one that is nearly head on.
      assertThat(distance(end.orientation(i), expected.orientation(0))).isLessThan(2e-5);
      for (Axis axis : AXES) {
        assertThat(end.position(i, axis)).isCloseTo(expected.position(0, axis), within(5e-6));
      }
    }
    assertInside(run, end);
  }

  @EachEngine
  void aHeadOnBounceSendsAParticleStraightBack(EngineKind engine) {
    Particles start =
        particles(
            36,
            i -> {
              double quarters = Math.PI / 2 * (i % 6);
              double pitch = i % 6 < 4 ? 0 : i % 6 == 4 ? Math.PI / 2 : -Math.PI / 2;
              return row(0.5, 0.5, 0.5, attitude(quarters, pitch, Math.floorDiv(i, 6)));
            });
    Parameters run = parameters(FLIGHT + " box-x=1 box-y=1 box-z=1").initial(start).build();

    Particles end = finish(run, engine, start);

    for (int i = 0; i < start.count(); i++) {
      for (Axis axis : AXES) {
        double heading = start.orientation(i).heading(axis);
        assertThat(end.orientation(i).heading(axis)).isCloseTo(-heading, within(2e-6));
        assertThat(end.position(i, axis)).isCloseTo(0.5 + 0.3 * heading, within(2e-6));
      }
    }
  }

  /** All jump in the one step, with a noise near 1e-3. The first two face each other's wall. */
  @EachEngine
  void aJumperSeesThisStepsBouncesAndNobodyAcrossTheWall(EngineKind engine) {
    List<double[]> rows =
        List.of(
            row(0.5, 0.5, 0.999, attitude(1, 0.5, 2)),
            row(0.5, 0.5, 0.001, attitude(2, -0.7, -1)),
            row(0.2, 0.2, 0.001, attitude(0, -0.6, 0)),
            row(0.2, 0.2, 0.010, attitude(0, 0.2, 0)));
    Particles start = particles(rows.size(), rows::get);
    Parameters run =
        parameters("walls=z kappa=1e6 nu-dt=10 jump-rate=1000 duration=0.01")
            .initial(start)
            .build();

    Particles end = finish(run, engine, start);

    List<Quaternion> expected =
        List.of(
            attitude(1, -0.5, 2), attitude(2, 0.7, -1), attitude(0, 0.4, 0), attitude(0, 0.4, 0));
    for (int i = 0; i < start.count(); i++) {
      assertThat(distance(end.orientation(i), expected.get(i))).isLessThan(5e-3);
    }
  }

  @EachEngine
  void aCrowdThatRushesIntoACornerStaysInTheBox(EngineKind engine) {
    SplittableRandom random = new SplittableRandom(2);
    Particles start =
        particles(
            300,
            i ->
                row(
                    random.nextDouble(0.95, 1),
                    random.nextDouble(0.05),
                    i % 2 == 0 ? 1 : 0.99,
                    attitude(-Math.PI / 4, 0.6, 0).times(scattered(random, 0.05))));
    Parameters run =
        parameters("walls=xyz radius=0.1 nu-dt=0.1 duration=0.1").initial(start).build();
    try (Simulation simulation = Simulation.start(run, 1, Tools.device(engine), start)) {
      for (int step = 0; step <= run.steps(); step++) {
        simulation.advanceTo(run.timeOf(step));
        Particles now = simulation.particles();
        assertInside(run, now);
        for (int i = 0; i < now.count(); i++) {
          for (Axis axis : AXES) {
            assertThat(now.position(i, axis))
                .isCloseTo(start.position(i, axis), within(step * run.stride() + 1e-9));
          }
        }
      }
    }
  }

  /**
   * At κ = 0 the particles are independent, so Pearson's test applies, with a false alarm once in a
   * thousand for each axis. A bin is half a step's flight wide, and has one sign of the heading.
   */
  @EachEngine
  void aUniformGasStaysUniform(EngineKind engine) {
    Parameters run =
        parameters(
                "walls=xyz initial=disorder kappa=0 radius=0.001 nu-dt=0.025 jump-rate=0.5 duration=2"
                    + (engine == EngineKind.REFERENCE ? " particles=4000" : " particles=30000"))
            .build();
    Particles end = Following.finalParticles(run, Tools.device(engine));
    assertInside(run, end);
    for (Axis axis : AXES) {
      long[] counts = new long[80];
      for (int i = 0; i < end.count(); i++) {
        int forward = end.orientation(i).heading(axis) > 0 ? 40 : 0;
        counts[forward + (int) (40 * end.position(i, axis))]++;
      }
      double[] even = new double[counts.length];
      Arrays.fill(even, 1);
      assertThat(new ChiSquareTest().chiSquareTest(even, counts)).isGreaterThan(1e-3);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "walls=z particles=3000 radius=0.1 initial=disorder speed=9 duration=0.02575",
        "walls=xyz particles=1000 radius=0.1 initial=flock box-y=0.2 speed=20 duration=0.02575"
      })
  void theFastEnginesFollowTheReference(String settings) {
    Following.assertFollowsReference(Tools.device(EngineKind.SIMD), settings);
  }

  @Test
  @Tag("opencl")
  void restartsOnOtherEnginesChangeNoBit() throws IOException {
    Parameters run =
        parameters("walls=xz particles=2000 radius=0.1 box-z=0.3 speed=9 duration=0.2").build();
    Device simd = Tools.device(EngineKind.SIMD);
    Device openCl = Tools.device(EngineKind.OPENCL);
    Simulation simulation = Simulation.start(run, 1, simd);
    for (int leg = 1; leg <= 7; leg++) {
      ByteArrayOutputStream saved = new ByteArrayOutputStream();
      simulation.advanceTo(run.timeOf(101L * leg));
      simulation.checkpoint(saved);
      simulation.close();
      simulation =
          Simulation.resume(
              run, 1, leg % 2 == 0 ? simd : openCl, new ByteArrayInputStream(saved.toByteArray()));
    }
    try (Simulation last = simulation) {
      last.run();
      assertThat(last.particles().digest()).isEqualTo(Following.finalParticles(run, simd).digest());
    }
  }

  @Test
  void aStartBeyondAWallIsRefused() {
    Particles start = particles(2, i -> row(1.5, 0.5, 0.5 + 0.501 * i, Quaternion.IDENTITY));
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> finish(parameters("walls=z").initial(start).build(), EngineKind.SIMD, start))
        .withMessageContaining("particle 2 has z = 1.001");
    Particles wrapped =
        finish(parameters("walls=y").initial(start).build(), EngineKind.SIMD, start);
    assertThat(wrapped.position(1, Axis.Z)).isCloseTo(0.001, within(1e-9));
  }

  private static Quaternion attitude(double yaw, double elevation, double roll) {
    return Quaternion.about(Axis.Z, yaw)
        .times(Quaternion.about(Axis.Y, -elevation))
        .times(Quaternion.about(Axis.X, roll));
  }

  private static Particles finish(Parameters run, EngineKind engine, Particles start) {
    try (Simulation simulation = Simulation.start(run, 1, Tools.device(engine), start)) {
      simulation.run();
      return simulation.particles();
    }
  }

  private static void assertInside(Parameters run, Particles particles) {
    for (Axis axis : AXES) {
      assertThat(
              IntStream.range(0, particles.count()).mapToDouble(i -> particles.position(i, axis)))
          .allMatch(position -> position >= 0 && position < run.box().side(axis));
    }
  }

  /** From wall to wall with no steps, and with the smallest rotations of Commons Math. */
  private static Particles billiard(Parameters run, double[] start) {
    double[] at = Arrays.copyOf(start, 3);
    Quaternion attitude = Particles.of(start).orientation(0);
    for (double left = run.steps() * run.stride(); left > 0; ) {
      double[] heading = Arrays.stream(AXES).mapToDouble(attitude::heading).toArray();
      double[] mirrored = heading;
      double leg = left;
      for (int axis = 0; axis < 3; axis++) {
        double wall = heading[axis] > 0 ? run.box().side(AXES[axis]) : 0;
        if (Math.abs((wall - at[axis]) / heading[axis]) < leg) {
          leg = Math.abs((wall - at[axis]) / heading[axis]);
          mirrored = heading.clone();
          mirrored[axis] *= -1;
        }
      }
      for (int axis = 0; axis < 3; axis++) {
        at[axis] += leg * heading[axis];
      }
      left -= leg;
      // Commons Math's quaternions are the conjugates of ours.
      Rotation turn = new Rotation(new Vector3D(heading), new Vector3D(mirrored));
      attitude =
          new Quaternion(turn.getQ0(), -turn.getQ1(), -turn.getQ2(), -turn.getQ3()).times(attitude);
    }
    return Particles.of(row(at[0], at[1], at[2], attitude));
  }
}
