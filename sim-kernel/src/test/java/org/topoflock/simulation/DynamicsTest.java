package org.topoflock.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.testing.Fixtures.parameters;

import java.util.List;
import java.util.stream.LongStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Tag;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.testing.Tools;

/** Against eight runs of SiSyPHE, the simulator of the paper's authors. */
@Tag("slow")
class DynamicsTest {
  private static final Parameters MILL =
      parameters("particles=8000 radius=0.1 jump-rate=10 duration=2").build();
  private static final int THEIR_SEEDS = 8;
  private static final double YAW_RATE = -0.3082;
  private static final double YAW_RATE_SCATTER = 0.014;
  private static final double GOP = 0.44767;
  private static final double GOP_SCATTER = 0.00026 * Math.sqrt(THEIR_SEEDS);

  /** Within 3.3 standard errors of the difference: a false alarm once in a thousand. */
  @EachEngine
  void aMillTurnsAndHoldsItsOrder(EngineKind engine) {
    int seeds = engine == EngineKind.SIMD ? 8 : 4;
    Device device = Tools.device(engine);
    List<List<Sample>> runs =
        LongStream.rangeClosed(1, seeds).parallel().mapToObj(seed -> run(seed, device)).toList();
    double errors = 3.3 * Math.sqrt(1.0 / seeds + 1.0 / THEIR_SEEDS);
    assertThat(runs.stream().mapToDouble(DynamicsTest::yawRate).average().orElseThrow())
        .isCloseTo(YAW_RATE, within(errors * YAW_RATE_SCATTER));
    assertThat(
            runs.stream()
                .flatMap(List::stream)
                .filter(s -> s.time() >= 1)
                .mapToDouble(Sample::gop)
                .average()
                .orElseThrow())
        .isCloseTo(GOP, within(errors * GOP_SCATTER));
  }

  private static List<Sample> run(long seed, Device device) {
    try (Simulation simulation = Simulation.start(MILL, seed, device)) {
      return simulation.run();
    }
  }

  private static double yawRate(List<Sample> samples) {
    SimpleRegression line = new SimpleRegression();
    samples.forEach(
        sample -> line.addData(sample.time(), Math.IEEEremainder(sample.yaw(), 2 * Math.PI)));
    return line.getSlope();
  }
}
