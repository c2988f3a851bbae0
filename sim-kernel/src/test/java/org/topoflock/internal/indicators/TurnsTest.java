package org.topoflock.internal.indicators;

import static java.lang.Math.PI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.testing.Fixtures.parameters;
import static org.topoflock.testing.Fixtures.particles;
import static org.topoflock.testing.Fixtures.row;
import static org.topoflock.testing.Fixtures.scattered;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.internal.initial.InitialPopulation;
import org.topoflock.model.Axis;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Quaternion;
import org.topoflock.model.Sample;
import org.topoflock.model.Turns;
import org.topoflock.model.TwistMode;

/** The indicators of fields between walls, whose twist is known from their formulas. */
class TurnsTest {
  private static final int SIDE = 32;

  private interface Field {
    Quaternion at(double x, double y, double z);
  }

  /** The headings are along x, along z, where the paper's roll is undefined, and oblique. */
  @ParameterizedTest
  @CsvSource({
    "0, 0, 1, 0",
    "0, 0, 0.4, 0",
    "0, 0, -2.7, 1.5707963",
    "1.3, 0, 0, 0",
    "0.6, 2, -1.2, 0.7"
  })
  void anEvenTwistOfAnyTurnsIsOneMode(double kx, int ky, double kz, double climb) {
    Quaternion frame = Quaternion.about(Axis.Y, -climb);
    Sample sample =
        measure("xz", lattice((x, y, z) -> frame.times(roll(kx * x + ky * y + kz * z)), z -> z));

    assertThat(sample.turns()).isEqualTo(new Turns(kx, Double.NaN, kz));
    assertThat(sample.rollX().winding()).isEmpty();
    assertThat(sample.rollZ().winding()).isEmpty();
    TwistMode mode = sample.modes().get(0);
    assertThat(new long[] {mode.kx(), mode.ky(), mode.kz()})
        .containsExactly(Math.round(kx), ky, Math.round(kz));
    // A lattice fills a bin at two points, not evenly, which is worth (πk / 32)² / 6.
    assertThat(mode.amplitude()).isCloseTo(1, within(0.013));
    assertThat(sample.modes().get(1).amplitude()).isLessThan(1e-6);
  }

  @Test
  void aPeriodicBoxKeepsItsWholeModesAfterAWalledOne() {
    Particles field = lattice((x, y, z) -> roll(0.4 * z), z -> z);
    Sample before = measure("none", field);
    measure("z", field);

    assertThat(measure("none", field)).isEqualTo(before);
    assertThat(before.turns()).isEqualTo(Turns.NONE);
    assertThat(before.modes().get(0).amplitude())
        .isCloseTo(Math.sin(0.4 * PI) / (0.4 * PI), within(1e-3));
  }

  /** A heading that turns by φ within a bin blurs the roll by φ² / 12 of itself, here 1.3%. */
  @Test
  void turningTheHeadingIsNoTwist() {
    Particles field =
        lattice((x, y, z) -> Quaternion.about(Axis.Z, 2 * PI * z).times(roll(0.75 * z)), z -> z);
    assertThat(measure("z", field).turns().z()).isCloseTo(0.75, within(0.01));
  }

  /** A twist that levels off at the walls is overrated by its curvature over half a bin, 1.3%. */
  @Test
  void anUnevenTwistCountsFromEndToEnd() {
    Particles level = lattice((x, y, z) -> roll(-0.4 * Math.cos(PI * z)), z -> z);
    assertThat(measure("z", level).turns().z()).isCloseTo(0.8, within(0.012));
    Particles opposite = lattice((x, y, z) -> roll(2 * Math.min(z, 1 - z)), z -> z);
    assertThat(measure("z", opposite).turns().z()).isZero();
  }

  @Test
  void aVoidAtAWallIsLeftOutAndOneInTheMiddleHidesTheTwist() {
    Field twist = (x, y, z) -> roll(1.5 * z);
    assertThat(measure("z", lattice(twist, z -> z / 2)).turns().z()).isEqualTo(0.75);
    assertThat(measure("z", lattice(twist, z -> z / 2 + (z > 0.5 ? 0.5 : 0))).turns().z()).isNaN();
  }

  /** At κ = 10 these 4,000 particles give the turns a deviation of about 0.02. */
  @Test
  void noiseBlursATwistAndMakesNone() {
    SplittableRandom random = new SplittableRandom(1);
    for (int draw = 0; draw < 20; draw++) {
      assertThat(noisy(random, 0.158).z()).isCloseTo(0.7, within(0.08));
      assertThat(noisy(random, 1e6)).isEqualTo(Turns.NONE);
    }
  }

  private static Turns noisy(SplittableRandom random, double spread) {
    Particles swarm =
        particles(
            4000,
            i -> {
              double z = random.nextDouble();
              return row(
                  random.nextDouble(),
                  random.nextDouble(),
                  z,
                  roll(0.7 * z).times(scattered(random, spread)));
            });
    return measure("xyz", swarm).turns();
  }

  private static Quaternion roll(double turns) {
    return Quaternion.about(Axis.X, 2 * PI * turns);
  }

  private static Particles lattice(Field field, DoubleUnaryOperator height) {
    return particles(
        SIDE * SIDE * SIDE,
        i -> {
          double x = (i % SIDE + 0.5) / SIDE;
          double y = (Math.floorDiv(i, SIDE) % SIDE + 0.5) / SIDE;
          double z = height.applyAsDouble((Math.floorDiv(i, SIDE * SIDE) + 0.5) / SIDE);
          return row(x, y, z, field.at(x, y, z));
        });
  }

  private static Sample measure(String walls, Particles particles) {
    Parameters run =
        parameters("slices=" + SIDE).set(Parameter.WALLS, walls).initial(particles).build();
    return Measurement.of(run, InitialPopulation.given(run, 1, particles), null).sample();
  }
}
