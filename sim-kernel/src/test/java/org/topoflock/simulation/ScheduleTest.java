package org.topoflock.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.testing.Fixtures.parameters;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.engine.Threads;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.testing.Tools;

/** Runs whose κ changes on the way. */
class ScheduleTest {
  private static final Device SIMD = Device.choose(EngineKind.SIMD);

  /** With 170 neighbours, the error of their mean lowers P by far less than its noise. */
  private static final String FLOCK =
      "initial=flock particles=5000 radius=0.2 jump-rate=10 nu-dt=0.02 sample-every=0.05";

  /**
   * A quench down, and then a ramp up that is too fast to be followed without a lag. A component of
   * the heading scatters by less than 0.5, and four standard errors at each of 15 samples give a
   * false alarm less than once in a thousand.
   */
  @EachEngine
  @Tag("slow")
  void aDenseFlockRelaxesToTheOrderOfThePresentKappa(EngineKind engine) {
    Parameters run = scheduled(FLOCK + " duration=0.7", "if(t<0.1, kappa, max(2, 2+40*(t-0.4)))");
    DoubleUnaryOperator kappa = t -> t < 0.1 ? 10 : Math.max(2, 2 + 40 * (t - 0.4));
    double expected = order(10);
    double tick = 1e-3;
    int ticks = 0;
    try (Simulation simulation = Simulation.start(run, 1, Tools.device(engine))) {
      for (Sample sample : simulation.run()) {
        for (; (ticks + 0.5) * tick < sample.time(); ticks++) {
          double target = order(kappa.applyAsDouble((ticks + 0.5) * tick));
          expected = target + (expected - target) * Math.exp(-10 * tick);
        }
        assertThat(sample.polarization())
            .as("at t = %s", sample.time())
            .isCloseTo(expected, within(4 * 0.5 / Math.sqrt(run.particles())));
      }
    }
  }

  /** The second schedule passes more tables between two samples than a device holds. */
  @Test
  @Tag("opencl")
  void sharedLaunchesARestartAndALongerDurationChangeNoBit() {
    Device device = Tools.device(EngineKind.OPENCL);
    Threads.map(
        List.of("if(t<0.25, 10, 3.3)", "8+4*sin(9*t)", "7"),
        formula -> {
          String settings = "particles=300 radius=0.3 nu-dt=0.1 sample-every=0.3 duration=";
          Parameters run = scheduled(settings + 0.8, formula);
          ByteArrayOutputStream saved = new ByteArrayOutputStream();
          try (Simulation whole = Simulation.start(run, 1, SIMD);
              Simulation first = Simulation.start(scheduled(settings + 0.37, formula), 1, device)) {
            first.run();
            first.checkpoint(saved);
            try (Simulation rest =
                Simulation.resume(run, 1, device, new ByteArrayInputStream(saved.toByteArray()))) {
              assertThat(rest.run()).isEqualTo(whole.run());
              assertThat(rest.particles().digest()).isEqualTo(whole.particles().digest());
            }
          } catch (IOException e) {
            throw new AssertionError(e);
          }
          return formula;
        });
  }

  @Test
  void aRunCannotBeRaisedToWhereKappaLeavesItsRange() throws IOException {
    ByteArrayOutputStream saved = new ByteArrayOutputStream();
    String settings = "particles=10 duration=";
    try (Simulation brief = Simulation.start(scheduled(settings + 1, "10-t"), 1, SIMD)) {
      brief.checkpoint(saved);
    }
    Parameters longer = scheduled(settings + 11, "10-t");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> Simulation.resume(longer, 1, SIMD, new ByteArrayInputStream(saved.toByteArray())))
        .withMessageContaining("leaves the range of kappa");
  }

  private static Parameters scheduled(String settings, String formula) {
    return parameters(settings).set(Parameter.SCHEDULE_KAPPA, formula).build();
  }

  /** c₁/c₀: the mean of (1 + 2 cos θ)/3 under the weight exp(κ cos θ) sin²(θ/2). */
  private static double order(double kappa) {
    double mass = 0;
    double moment = 0;
    for (int node = 0; node < 200; node++) {
      double cos = Math.cos(Math.PI * (node + 0.5) / 200);
      double weight = Math.exp(kappa * cos) * (1 - cos);
      mass += weight;
      moment += weight * (1 + 2 * cos) / 3;
    }
    return moment / mass;
  }
}
