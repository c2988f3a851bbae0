package org.topoflock.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.testing.Fixtures.parameters;

import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.topoflock.model.Sample;
import org.topoflock.testing.Tools;

/** A tilted mill in a column runs into a wall, rebounds and starts to unwind. */
@Tag("slow")
class WalledLimitTest {
  private static final String COLUMN =
      "walls=z initial=generalized polar-angle=1.1 radius=0.05 jump-rate=20"
          + " box-x=0.1 box-y=0.1 box-z=0.5 duration=0.8 sample-every=0.8";

  private static final int SEEDS = 8;

  private static final Map<String, ToDoubleFunction<Sample>> QUANTITIES =
      Map.of(
          "GOP", Sample::gop,
          "pitch", Sample::pitch,
          "yaw", sample -> Math.IEEEremainder(sample.yaw(), 2 * Math.PI),
          "polarization", Sample::polarization);

  /**
   * With 25 times the particles, the error of a run should fall at least fivefold. By Fisher's F,
   * eight runs of each show less than 1.4-fold once in a thousand. Student's t passes 5.4 as
   * seldom.
   */
  @Test
  void particlesTendToTheKineticSolution() {
    Sample limit = end("solver=kinetic", 1);
    List<Sample> few = ends("particles=240");
    List<Sample> many = ends("particles=6000");

    QUANTITIES.forEach(
        (name, quantity) -> {
          double[] rough = errors(few, limit, quantity);
          double[] fine = errors(many, limit, quantity);
          assertThat(Math.sqrt(StatUtils.sumSq(rough) / StatUtils.sumSq(fine)))
              .as("the fall of the error in %s", name)
              .isFinite()
              .isGreaterThan(1.4);
          assertThat(StatUtils.mean(fine))
              .as("the mean error in %s", name)
              .isCloseTo(0, within(5.4 * Math.sqrt(StatUtils.variance(fine) / SEEDS)));
        });
  }

  private static double[] errors(
      List<Sample> runs, Sample limit, ToDoubleFunction<Sample> quantity) {
    double exact = quantity.applyAsDouble(limit);
    return runs.stream().mapToDouble(run -> quantity.applyAsDouble(run) - exact).toArray();
  }

  private static List<Sample> ends(String settings) {
    return LongStream.rangeClosed(1, SEEDS).mapToObj(seed -> end(settings, seed)).toList();
  }

  private static Sample end(String settings, long seed) {
    try (Simulation simulation =
        Simulation.start(
            parameters(COLUMN + " " + settings).build(), seed, Tools.device(EngineKind.SIMD))) {
      List<Sample> samples = simulation.run();
      assertThat(simulation.breakdown()).isEmpty();
      return samples.get(samples.size() - 1);
    }
  }
}
