package org.topoflock.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.testing.Fixtures.parameters;
import static org.topoflock.testing.Fixtures.particles;
import static org.topoflock.testing.Fixtures.row;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Quaternion;
import org.topoflock.testing.ExactAngleLaw;
import org.topoflock.testing.Tools;

/** Lone particles start at the identity, so what they jump to is the noise itself. */
class NoiseLawTest {
  private static final int SIDE = 30;
  private static final Particles LATTICE =
      particles(
          SIDE * SIDE * SIDE,
          i -> {
            int y = i / SIDE % SIDE;
            int z = i / SIDE / SIDE;
            return row(i % SIDE / 30.0, y / 30.0, z / 30.0, Quaternion.IDENTITY);
          });

  @EachEngine
  void hasTheVonMisesLaw(EngineKind engine) {
    for (double kappa : new double[] {0.1, 1, 10, 100, 1e4}) {
      List<Quaternion> noise = jumped(engine, "nu-dt=10 jump-rate=10 duration=1 kappa=" + kappa);
      assertLaw(noise, r -> Math.atan2(sine(r), Math.abs(r.w())), new ExactAngleLaw(kappa)::below);
      assertLaw(noise, r -> r.x() / sine(r), cosine -> (cosine + 1) / 2);
      assertLaw(noise, r -> r.z() / sine(r), cosine -> (cosine + 1) / 2);
      assertLaw(noise, r -> Math.atan2(r.z(), r.y()), angle -> angle / (2 * Math.PI) + 0.5);
    }
  }

  /** A binomial count, within 4.5 standard deviations: a false alarm once in 100,000. */
  @EachEngine
  void jumpsAtTheJumpRate(EngineKind engine) {
    double chance = 1 - Math.exp(-0.7);
    double spread = Math.sqrt(LATTICE.count() * chance * (1 - chance));
    assertThat((double) jumped(engine, "jump-rate=1 duration=0.7").size())
        .isCloseTo(LATTICE.count() * chance, within(4.5 * spread));
  }

  private static double sine(Quaternion r) {
    return Math.sqrt(r.x() * r.x() + r.y() * r.y() + r.z() * r.z());
  }

  /** Kolmogorov's bound of 2.5 / √n, which a true law passes but for once in 100,000. */
  private static void assertLaw(
      List<Quaternion> noise, ToDoubleFunction<Quaternion> statistic, DoubleUnaryOperator cdf) {
    double[] values = noise.stream().mapToDouble(statistic).sorted().toArray();
    for (int rank = 0; rank < values.length; rank += 100) {
      assertThat(cdf.applyAsDouble(values[rank]))
          .isCloseTo((rank + 0.5) / values.length, within(2.5 / Math.sqrt(values.length)));
    }
  }

  private static List<Quaternion> jumped(EngineKind engine, String settings) {
    Parameters run =
        parameters("speed=0 radius=0.01 sample-every=1 " + settings).initial(LATTICE).build();
    try (Simulation simulation = Simulation.start(run, 1, Tools.device(engine), LATTICE)) {
      simulation.run();
      Particles after = simulation.particles();
      List<Quaternion> jumped =
          IntStream.range(0, after.count())
              .mapToObj(after::orientation)
              // A particle that has not jumped is off only by the rounding of its parts.
              .filter(q -> sine(q) > 0x1p-22)
              .toList();
      assertThat(jumped).hasSizeGreaterThan(10_000);
      return jumped;
    }
  }
}
