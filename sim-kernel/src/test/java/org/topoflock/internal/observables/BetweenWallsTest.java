package org.topoflock.internal.observables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.testing.Fixtures.parameters;
import static org.topoflock.testing.Fixtures.particles;
import static org.topoflock.testing.Fixtures.row;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.topoflock.model.Axis;
import org.topoflock.model.Distribution;
import org.topoflock.model.Mesh;
import org.topoflock.model.Observable;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Quaternion;

/** The profiles and the structure factors of swarms with walls along z, in a box two high. */
class BetweenWallsTest {
  private static final int COUNT = 100_000;
  private static final Parameters RUN =
      parameters("particles=" + COUNT + " box-z=2 speed=2").set(Parameter.WALLS, "z").build();
  private static final AxisProfiles PROFILE = new AxisProfiles();

  /** Along x, but turned towards y in a layer of one radius at the lower wall. */
  private static Quaternion current(double z) {
    return Quaternion.about(Axis.Z, Math.asin(0.8 * Math.exp(-z / 0.025)));
  }

  /** The density is 0.5 + z / 2. */
  private static double ramp(double share) {
    return Math.sqrt(1 + 8 * share) - 1;
  }

  @Test
  void aProfileResolvesACurrentAlongAWall() {
    double[] values =
        PROFILE.measureStream(RUN, swarm(BetweenWallsTest::ramp, BetweenWallsTest::current));
    assertCurrent(values);

    // A periodic axis has equal slabs. Each holds 2,500 particles, which is good to 2%.
    assertThat(columns(PROFILE, values, "x")).startsWith(0.0125).endsWith(0.9875);
    assertThat(Arrays.stream(columns(PROFILE, values, "profile_density_at_x")).boxed())
        .allSatisfy(density -> assertThat(density).isCloseTo(1, within(0.08)));
  }

  @Test
  void soDoesThatOfAField() {
    double[] values = PROFILE.measureDistribution(RUN, null, new Current());
    assertCurrent(values);
    assertThat(columns(PROFILE, values, "profile_density_at_y")[7]).isCloseTo(1, within(1e-9));
  }

  @Test
  void opposedStreamsHaveNoOrderAndAVoidNoVelocity() {
    Particles streams =
        particles(2, i -> row(0.5, 0.5, 0, Quaternion.about(Axis.Y, Math.PI * (i + 0.5))));
    double[] values = PROFILE.measureStream(RUN, streams);
    assertThat(columns(PROFILE, values, "profile_order_at_z")[0]).isCloseTo(0, within(1e-9));
    assertThat(columns(PROFILE, values, "profile_density_at_z")[1]).isZero();
    assertThat(columns(PROFILE, values, "profile_velocity_z_at_z")[1]).isNaN();
  }

  /**
   * The ramp has the mean −2/π² of cos(πz/2), and 1/9 of that for three half turns. A whole turn's
   * wave would see the step between the walls instead. The mesh may weaken a peak by 1.5%.
   */
  @Test
  void theStructureFactorCountsHalfTurns() {
    Observable structure = new StructureFactor();
    double[] values =
        structure.measure(RUN, null, swarm(BetweenWallsTest::ramp, BetweenWallsTest::current));
    double peak = 2 * COUNT * Math.pow(2 / Math.PI / Math.PI, 2);
    assertThat(columns(structure, values, "k")[0]).isCloseTo(Math.PI / 2, within(1e-12));
    double[] power = columns(structure, values, "s_density_at_k");
    assertThat(power[0]).isCloseTo(peak, within(0.015 * peak));
    assertThat(power[1]).isLessThan(0.01);
    assertThat(power[2]).isCloseTo(peak / 81, within(0.015 * peak / 81));
  }

  /** The last shell averages over a thousand modes, whose powers each have a variance of 1 or 2. */
  @Test
  void uniformPositionsStillHaveTheStructureFactorOne() {
    Observable structure = new StructureFactor();
    SplittableRandom random = new SplittableRandom(2);
    double[] values =
        structure.measure(RUN, null, swarm(any -> random.nextDouble(2), BetweenWallsTest::current));
    assertThat(columns(structure, values, "s_density_at_k")[15]).isCloseTo(1, within(0.15));
  }

  /** A slab's mean differs from the value in its middle by width² / 24 times the curvature. */
  private static void assertCurrent(double[] values) {
    double[] z = columns(PROFILE, values, "z");
    assertThat(Arrays.stream(z).filter(place -> place < 0.025)).hasSizeGreaterThanOrEqualTo(3);
    assertThat(z).isSorted();
    for (int slab = 0; slab < z.length; slab++) {
      double sideways = 0.8 * Math.exp(-z[slab] / 0.025);
      assertThat(z[slab] + z[z.length - 1 - slab]).isCloseTo(2, within(1e-12));
      assertThat(columns(PROFILE, values, "profile_density_at_z")[slab])
          .isCloseTo(0.5 + z[slab] / 2, within(0.005));
      assertThat(columns(PROFILE, values, "profile_velocity_y_at_z")[slab])
          .isCloseTo(2 * sideways, within(0.01));
      assertThat(columns(PROFILE, values, "profile_velocity_x_at_z")[slab])
          .isCloseTo(2 * Math.sqrt(1 - sideways * sideways), within(0.015));
      assertThat(columns(PROFILE, values, "profile_velocity_z_at_z")[slab]).isZero();
      assertThat(columns(PROFILE, values, "profile_order_at_z")[slab]).isCloseTo(1, within(0.005));
    }
  }

  /** The heights are evenly spaced quantiles, so they add no noise. */
  private static Particles swarm(
      DoubleUnaryOperator quantile, DoubleFunction<Quaternion> attitude) {
    SplittableRandom random = new SplittableRandom(1);
    return particles(
        COUNT,
        i -> {
          double z = quantile.applyAsDouble((i + 0.5) / COUNT);
          return row(random.nextDouble(), random.nextDouble(), z, attitude.apply(z));
        });
  }

  private static double[] columns(Observable observable, double[] values, String prefix) {
    List<String> names = observable.columns();
    return IntStream.range(0, values.length)
        .filter(i -> names.get(i).startsWith(prefix + "_"))
        .mapToDouble(i -> values[i])
        .toArray();
  }

  /** The ramp and the current as a field. */
  private static final class Current implements Distribution {
    @Override
    public double[] average(double[] field, Mesh onto) {
      throw new UnsupportedOperationException();
    }

    @Override
    public Mesh mesh() {
      return new Mesh(RUN.box(), 4, 1, 64);
    }

    @Override
    public double[][] moments(Mesh onto) {
      double[][] moments = new double[MOMENTS][onto.cells()];
      for (int cell = 0; cell < onto.cells(); cell++) {
        double z = onto.centre(cell, Axis.Z);
        Quaternion q = current(z);
        double[] parts = {q.w(), q.x(), q.y(), q.z()};
        for (int i = 0, entry = 0; i < 4; i++) {
          for (int j = i; j < 4; j++) {
            moments[entry++][cell] = (0.5 + z / 2) * parts[i] * parts[j];
          }
        }
      }
      return moments;
    }

    @Override
    public void forEachHeading(HeadingReader reader) {
      throw new UnsupportedOperationException();
    }
  }
}
