package org.topoflock.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.testing.Fixtures.distance;
import static org.topoflock.testing.Fixtures.parameters;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.topoflock.model.Axis;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.testing.Tools;

/** Compares a fast engine with the reference, particle by particle; also from a JVM of its own. */
public final class Following {
  private Following() {}

  /** The arguments are an engine and the run's settings. */
  public static void main(String[] arguments) {
    Device device = Tools.device(EngineKind.valueOf(arguments[0]));
    assertFollowsReference(device, arguments[1]);
    System.out.println("Followed the reference with " + device);
  }

  /**
   * Rounding alone leaves errors near 1e-7. It also puts a neighbour on the other side of the
   * ball's surface in about one jump in 10,000, and that error spreads to the particles around. A
   * missed row or a stale position would be wrong in many jumps of a hundred.
   */
  static void assertFollowsReference(Device device, String settings) {
    Parameters run = parameters(settings).build();
    Particles expected = finalParticles(run, Device.choose(EngineKind.REFERENCE));
    Particles actual = finalParticles(run, device);
    double[] errors =
        IntStream.range(0, run.particles())
            .mapToDouble(id -> error(run, expected, actual, id))
            .sorted()
            .toArray();
    assertThat(errors[errors.length / 2]).as("median error with %s", settings).isLessThan(2e-6);
    assertThat(errors[errors.length * 99 / 100])
        .as("99th percentile with %s", settings)
        .isLessThan(1e-4);
  }

  static Particles finalParticles(Parameters run, Device device) {
    try (Simulation simulation = Simulation.start(run, 1, device)) {
      simulation.run();
      return simulation.particles();
    }
  }

  private static double error(Parameters run, Particles expected, Particles actual, int id) {
    return distance(expected.orientation(id), actual.orientation(id))
        + Arrays.stream(Axis.values())
            .mapToDouble(
                axis ->
                    Math.IEEEremainder(
                        expected.position(id, axis) - actual.position(id, axis),
                        run.box().side(axis)))
            .map(Math::abs)
            .sum();
  }
}
