package org.topoflock.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.testing.Relaxation;

/** A solver without particles gets its schedule, samples and checkpoints from a simulation. */
class SolverTest {
  private static final Device CPU = Device.choose(EngineKind.REFERENCE);

  /** The time step is 0.01. Parameters need a number of particles, which the solver ignores. */
  private static Parameters run(double duration) {
    return Parameters.builder()
        .set(Parameter.PARTICLES, 100)
        .set(Parameter.JUMP_RATE, 1)
        .set(Parameter.NU_DT, 0.01)
        .set(Parameter.SAMPLE_EVERY, 0.1)
        .set(Parameter.DURATION, duration)
        .build();
  }

  @Test
  void itIsSampledOnTheScheduleAndAtTheEnd() {
    try (Simulation simulation = start(run(0.25))) {
      List<Sample> samples = simulation.run();

      int[] steps = {0, 10, 20, 25};
      assertThat(samples).hasSameSizeAs(steps);
      for (int i = 0; i < steps.length; i++) {
        // Euler's method in closed form, but for the rounding of 25 steps.
        assertThat(samples.get(i).gop()).isCloseTo(Math.pow(0.99, steps[i]), within(1e-14));
        assertThat(samples.get(i).time()).isCloseTo(0.01 * steps[i], within(1e-14));
      }
      assertThat(samples)
          .extracting(Sample::yaw)
          .containsExactly(0.0, Math.PI / 2, Math.PI, -Math.PI / 2);
    }
  }

  @Test
  void itGoesOnFromItsCheckpointToALongerDuration() throws IOException {
    try (Simulation resumed = resume(run(0.5), finalState(run(0.25)));
        Simulation unbroken = start(run(0.5))) {
      assertThat(resumed.progress()).isEqualTo(0.5);
      assertThat(resumed.run()).hasSize(6).isEqualTo(unbroken.run());
    }
  }

  @Test
  void damageToItsStateIsFound() throws IOException {
    byte[] saved = finalState(run(0.25));
    saved[saved.length - Integer.BYTES - 1] ^= 1;

    assertThatIOException()
        .isThrownBy(() -> resume(run(0.5), saved))
        .withMessageContaining("checksum");
  }

  @Test
  void itHasNoParticlesToShowOrToMove() {
    Device simd = Device.choose(EngineKind.SIMD);
    Parameters run = run(0.25);
    try (Simulation simulation = Simulation.startWith(Relaxation.of(run), run, 1, simd)) {
      assertThat(simulation.arithmetic()).isEqualTo(Arithmetic.DOUBLE);
      assertThatIllegalStateException()
          .isThrownBy(simulation::particles)
          .withMessageContaining("no particles");
      assertThatIllegalArgumentException().isThrownBy(() -> simulation.moveTo(simd));
    }
  }

  private static Simulation start(Parameters run) {
    return Simulation.startWith(Relaxation.of(run), run, 1, CPU);
  }

  private static Simulation resume(Parameters run, byte[] saved) throws IOException {
    return Simulation.resumeWith(Relaxation.of(run), run, 1, CPU, new ByteArrayInputStream(saved));
  }

  private static byte[] finalState(Parameters run) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (Simulation simulation = start(run)) {
      simulation.run();
      simulation.checkpoint(out);
    }
    return out.toByteArray();
  }
}
