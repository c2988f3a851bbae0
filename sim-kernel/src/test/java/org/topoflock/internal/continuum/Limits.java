package org.topoflock.internal.continuum;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

/** Runs at N = ∞, from settings such as {@code "solver=kinetic duration=1 field.roll=2*pi*z"}. */
final class Limits {
  static final Device ANY = Device.choose(EngineKind.REFERENCE);

  private Limits() {}

  static Parameters run(String settings) {
    Parameters.Builder builder = Parameters.builder();
    for (String setting : settings.split(" ", -1)) {
      String[] parts = setting.split("=", 2);
      Parameter key =
          Arrays.stream(Parameter.values())
              .filter(each -> each.key().equals(parts[0]))
              .findFirst()
              .orElseThrow();
      if (key.isNumber()) {
        builder.set(key, Double.parseDouble(parts[1]));
      } else {
        builder.set(key, parts[1]);
      }
      key.defines().filter(InitialState.FIELD::equals).ifPresent(builder::initial);
    }
    return builder.build();
  }

  static Simulation start(String settings) {
    return Simulation.start(run(settings), 1, ANY);
  }

  static List<Sample> samples(String settings) {
    try (Simulation simulation = start(settings)) {
      return finish(simulation);
    }
  }

  /** Fails if the run ends early. */
  static List<Sample> finish(Simulation simulation) {
    List<Sample> samples = simulation.run();
    assertThat(simulation.breakdown()).isEmpty();
    return samples;
  }

  /** At every sample but the first. */
  static double[] gops(String settings) {
    return samples(settings).stream().skip(1).mapToDouble(Sample::gop).toArray();
  }

  /** That of an angle, over the second half of the samples. */
  static double rate(List<Sample> samples, ToDoubleFunction<Sample> angle) {
    int first = samples.size() / 2;
    double turned = 0;
    for (int i = first + 1; i < samples.size(); i++) {
      double step = angle.applyAsDouble(samples.get(i)) - angle.applyAsDouble(samples.get(i - 1));
      turned += Math.IEEEremainder(step, 2 * Math.PI);
    }
    return turned / (samples.get(samples.size() - 1).time() - samples.get(first).time());
  }

  static double distance(double[] one, double[] other) {
    double most = one.length == other.length ? 0 : Double.NaN;
    for (int i = 0; i < one.length; i++) {
      most = Math.max(most, Math.abs(one[i] - other[i]));
    }
    return most;
  }
}
