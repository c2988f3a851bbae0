package org.topoflock.internal.indicators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.testing.Fixtures.parameters;
import static org.topoflock.testing.Fixtures.particles;
import static org.topoflock.testing.Fixtures.row;

import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.internal.engine.Population;
import org.topoflock.internal.initial.InitialPopulation;
import org.topoflock.model.Axis;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Quaternion;
import org.topoflock.model.RollCurve;
import org.topoflock.model.Sample;
import org.topoflock.model.TwistMode;
import org.topoflock.testing.Fixtures;

class MeasurementTest {
  private static final int SIDE = 64;

  private interface Field {
    Quaternion at(double x, double y, double z);
  }

  /** The expected values have seven decimals, as have the particles. */
  @Test
  void equalsSisyphe() {
    Sample sample = measure("box-z=2 slices=20", Fixtures.sisypheParticles(), null).sample();
    assertThat(new double[] {sample.gop(), sample.yaw(), sample.pitch()})
        .containsExactly(new double[] {0.4533022, 5.4760468, 1.9250658}, within(2e-7));
    assertCurve(sample.rollX(), 0.0419330, 0.1457336);
    assertCurve(sample.rollY(), 0.0322917, 0.1581472);
    assertCurve(sample.rollZ(), 0.0035143, 0.9265310);
    assertThat(sample.rollX().winding()).isEmpty();
    assertThat(sample.rollY().winding()).isEmpty();
    assertThat(sample.rollZ().winding()).hasValue(2);
  }

  /**
   * Without noise c₁/c₀ = 1, so the GOP is ½ over all pairs, each particle with itself included.
   */
  @ParameterizedTest
  @CsvSource({
    "mill, 0, 0, 1, 0, 1.5707963267948966",
    "turned mill, 0, 0, -2, 4, 1.5707963267948966",
    "helix, 3, 0, 0, 0, 1.5707963267948966",
    "generalized, 0, 0, 1, 1, 0.6",
    "diagonal helix, 1, 1, 0, 0.7853981633974483, 1.5707963267948966"
  })
  void anExactFieldIsOneMode(String name, int kx, int ky, int kz, double yaw, double pitch) {
    Quaternion frame =
        Quaternion.about(Axis.Z, yaw).times(Quaternion.about(Axis.Y, pitch - Math.PI / 2));
    Particles field =
        lattice(
            (x, y, z) ->
                frame.times(
                    Quaternion.about(Axis.X, 2 * Math.PI * (kx * x + ky * y + kz * z) - 0.4)));
    Sample sample = measure("slices=" + SIDE, field, null).sample();
    assertThat(sample.gop())
        .isCloseTo((0.5 * field.count() - 1) / (field.count() - 1), within(1e-10));
    assertThat(Math.IEEEremainder(sample.yaw() - yaw, 2 * Math.PI)).isCloseTo(0, within(1e-10));
    assertThat(sample.pitch()).isCloseTo(pitch, within(1e-10));
    assertThat(sample.polarization()).isCloseTo(1, within(1e-10));
    TwistMode mode = sample.modes().get(0);
    assertThat(new int[] {mode.kx(), mode.ky(), mode.kz()}).as(name).containsExactly(kx, ky, kz);
    // A lattice fills a bin at four points, not evenly, which is worth (πk / 64)² / 6.
    assertThat(mode.amplitude()).isCloseTo(1, within(0.004));
    assertThat(mode.phase()).isCloseTo(-0.4, within(1e-10));
    assertThat(sample.modes().get(1).amplitude()).isLessThan(1e-10);
    assertThat(sample.rollX().winding().orElse(0)).isEqualTo(ky == 0 ? kx : 0);
    assertThat(sample.rollZ().winding().orElse(0)).isEqualTo(kz);
  }

  @Test
  void theTwistOfAHelixAlongZNeedsNoRoll() {
    Quaternion upwards = Quaternion.about(Axis.Y, -Math.PI / 2);
    Particles field =
        lattice((x, y, z) -> upwards.times(Quaternion.about(Axis.X, 2 * Math.PI * z)));
    TwistMode mode = measure("slices=64", field, null).sample().modes().get(0);
    assertThat(mode.kz()).isEqualTo(1);
    assertThat(mode.amplitude()).isCloseTo(1, within(0.004));
  }

  /** The level frame flips over the pole; the carried one shows that the body never rolled. */
  @Test
  void theReferenceIsCarriedOverThePole() {
    Direction reference = null;
    for (double climb = 0; climb < 3; climb += 0.25) {
      Quaternion body = Quaternion.about(Axis.Y, -climb);
      Measurement.Result result =
          measure("slices=3", particles(2, i -> row(0, 0, 0, body)), reference);
      reference = result.reference();
      assertThat(reference.y()).isCloseTo(1, within(1e-12));
    }
  }

  @Test
  void emptySlicesAreSkipped() {
    SplittableRandom random = new SplittableRandom(1);
    Particles slab =
        particles(500, i -> row(0.5, 0.5, 0.1 * random.nextDouble(), Quaternion.about(Axis.X, 2)));
    RollCurve curve = measure("slices=100", slab, null).sample().rollZ();
    assertCurve(curve, 1, 1);
    assertThat(curve.winding()).hasValue(0);
    assertThat(curve.cos()).containsExactly(-0.416f, -0.416f, -0.416f, -0.416f);
  }

  @ParameterizedTest
  @CsvSource({"1000000, 8, 8", "1000000, 1, 1", "100000, 64, 3", "20000, 64, 1"})
  void aLargeSampleIsSharedAmongTheThreadsOnOffer(int count, int threads, int parts) {
    Set<Integer> starts = ConcurrentHashMap.newKeySet();
    AtomicInteger slots = new AtomicInteger();
    Population population =
        Population.inStretches(
            0,
            count,
            (from, to, reader) -> {
              starts.add(from);
              slots.addAndGet(to - from);
            });
    Measurement.inAnyOrder(parameters("particles=" + count).build(), population, null, threads);
    assertThat(starts).hasSize(parts);
    assertThat(slots).hasValue(count);
  }

  @Test
  void aValueThatIsNotFiniteFailsTheRun() {
    Population broken = Population.of(0, 2, (index, batch, row) -> batch.values[0] = Double.NaN);
    assertThatIllegalStateException()
        .isThrownBy(() -> Measurement.of(parameters("particles=2").build(), broken, null))
        .withMessageContaining("not finite");
  }

  private static void assertCurve(RollCurve curve, double centreDistance, double meanRadius) {
    assertThat(curve.centreDistance()).isCloseTo(centreDistance, within(2e-7));
    assertThat(curve.meanRadius()).isCloseTo(meanRadius, within(2e-7));
  }

  private static Particles lattice(Field field) {
    return particles(
        SIDE * SIDE * SIDE,
        i -> {
          double x = (i % SIDE + 0.5) / SIDE;
          double y = (Math.floorDiv(i, SIDE) % SIDE + 0.5) / SIDE;
          double z = (Math.floorDiv(i, SIDE * SIDE) + 0.5) / SIDE;
          return row(x, y, z, field.at(x, y, z));
        });
  }

  private static Measurement.Result measure(
      String settings, Particles particles, Direction reference) {
    Parameters run = parameters(settings).initial(particles).build();
    return Measurement.of(run, InitialPopulation.given(run, 1, particles), reference);
  }
}
