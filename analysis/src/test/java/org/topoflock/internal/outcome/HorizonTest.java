package org.topoflock.internal.outcome;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

/** The analysis must find a run's samples where a simulation takes them. */
final class HorizonTest {
  private static final double DWELL = 0.25;
  private static final Thresholds THRESHOLDS =
      new Thresholds(DWELL, 0.0, null, 0.3, 0.75, 2, 15, 0.1);

  /** A step is 0.01, so most of these intervals put every other sample midway between two steps. */
  @ParameterizedTest
  @ValueSource(doubles = {0.01, 0.015, 0.025, 0.035, 0.045, 0.1, 0.123})
  void itIsTheLastSampleThatADwellTimeOfSamplesFollows(double every) {
    Parameters.Builder run =
        Parameters.builder()
            .set(Parameter.PARTICLES, 10)
            .set(Parameter.SLICES, 4)
            .set(Parameter.JUMP_RATE, 1)
            .set(Parameter.NU_DT, 0.01)
            .set(Parameter.SAMPLE_EVERY, every);
    List<Double> times;
    try (Simulation longer =
        Simulation.start(
            run.set(Parameter.DURATION, 3).build(), 1, Device.choose(EngineKind.REFERENCE))) {
      times = longer.run().stream().map(Sample::time).toList();
    }
    for (int steps = 50; steps < 300; steps++) {
      double duration = steps / 100.0;
      assertThat(Outcome.horizon(run.set(Parameter.DURATION, duration).build(), THRESHOLDS))
          .as("duration %s", duration)
          .isEqualTo(lastBy(times, lastBy(times, duration) - DWELL));
    }
  }

  private static double lastBy(List<Double> times, double limit) {
    return times.stream().filter(time -> time < limit + 1e-6).reduce(0.0, Math::max);
  }
}
