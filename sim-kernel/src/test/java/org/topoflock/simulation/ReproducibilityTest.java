package org.topoflock.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.topoflock.simulation.Following.finalParticles;
import static org.topoflock.testing.Fixtures.parameters;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.testing.Tools;

class ReproducibilityTest {
  private static final String RUN = "particles=2000 radius=0.1 duration=0.06 sample-every=0.02";
  private final Parameters run = parameters(RUN).build();

  @EachEngine
  void samplingAndCollectionsChangeNoBit(EngineKind engine) {
    Device device = Tools.device(engine);
    String expected = finalParticles(run, device).digest();
    Parameters often = parameters(RUN + " sample-every=0.00325 slices=7").build();
    try (Simulation simulation = Simulation.start(often, 1, device)) {
      while (!simulation.finished()) {
        simulation.advance();
        // Arrays this small move when they are collected.
        System.gc();
      }
      assertThat(simulation.particles().digest()).isEqualTo(expected);
    }
  }

  @Test
  void threadsChangeNoBit() {
    Parameters large = parameters("particles=40000 duration=0.04 sample-every=0.005").build();
    Device device = Device.choose(EngineKind.SIMD);
    try (Simulation one = Simulation.start(large, 1, device);
        Simulation many = Simulation.start(large, 1, device)) {
      for (int slice = 0; !many.finished(); slice++) {
        many.useThreads(2 + slice % 4);
        many.advance();
      }
      assertThat(many.samples()).isEqualTo(one.run());
      assertThat(many.particles().digest()).isEqualTo(one.particles().digest());
    }
  }

  /** The run is large enough for four threads to share a sample, in unequal parts. */
  @EachEngine
  void threadsChangeNoBitOfASample(EngineKind engine) {
    Parameters large = parameters("particles=140001 duration=0.001 sample-every=0.00025").build();
    Device device = Tools.device(engine);
    try (Simulation many = Simulation.start(large, 1, device)) {
      for (int threads = 2; !many.finished(); threads++) {
        many.useThreads(threads);
        many.advance();
      }
      assertThat(many.samples()).hasSize(5).isEqualTo(samples(large, 1, device));
    }
  }

  @Test
  void anotherSeedIsAnotherRun() {
    Device device = Device.choose(EngineKind.SIMD);
    assertThat(samples(run, 2, device).get(0)).isNotEqualTo(samples(run, 1, device).get(0));
  }

  @EachEngine
  void aResumedRunEqualsAnUnbrokenOne(EngineKind engine) throws IOException {
    Device device = Tools.device(engine);
    List<Sample> expected = samples(run, 1, device);
    for (double time : new double[] {0, 0.00025, 0.02, 0.03325, 0.06}) {
      try (Simulation resumed = resume(run, device, checkpoint(run, device, time))) {
        assertThat(resumed.time()).isEqualTo(time);
        assertThat(resumed.run()).isEqualTo(expected);
      }
    }
  }

  @EachEngine
  void aFinishedRunGoesOnAsIfItHadBeenLonger(EngineKind engine) throws IOException {
    Device device = Tools.device(engine);
    Parameters shorter = parameters(RUN + " duration=0.03325").build();
    assertThat(samples(shorter, 1, device))
        .extracting(Sample::time)
        .containsExactly(0.0, 0.02, 0.03325);
    try (Simulation resumed = resume(run, device, checkpoint(shorter, device, 1))) {
      assertThat(resumed.run()).isEqualTo(samples(run, 1, device));
    }
  }

  @Test
  void aCheckpointThatCannotServeIsRefused() throws IOException {
    Device device = Device.choose(EngineKind.SIMD);
    byte[] sound = checkpoint(run, device, 0.03);
    for (int at = 0; at < sound.length; at += at < 100 ? 1 : 997) {
      byte[] flipped = sound.clone();
      flipped[at] ^= 0x10;
      byte[] cut = Arrays.copyOf(sound, at);
      assertThatIOException().isThrownBy(() -> resume(run, device, flipped));
      assertThatIOException().isThrownBy(() -> resume(run, device, cut));
    }
    assertThatIOException()
        .isThrownBy(() -> resume(parameters(RUN + " kappa=9").build(), device, sound))
        .withMessageContaining("belongs to run");
    assertThatIOException()
        .isThrownBy(() -> resume(parameters(RUN + " duration=0.02").build(), device, sound))
        .withMessageContaining("past the duration");
  }

  @Test
  void aClosedRunCannotAdvance() {
    Simulation simulation = Simulation.start(run, 1, Device.choose(EngineKind.SIMD));
    simulation.close();
    assertThatIllegalStateException().isThrownBy(simulation::advance);
  }

  private static List<Sample> samples(Parameters run, long seed, Device device) {
    try (Simulation simulation = Simulation.start(run, seed, device)) {
      return simulation.run();
    }
  }

  private static byte[] checkpoint(Parameters run, Device device, double time) throws IOException {
    try (Simulation simulation = Simulation.start(run, 1, device)) {
      simulation.advanceTo(time);
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      simulation.checkpoint(out);
      return out.toByteArray();
    }
  }

  private static Simulation resume(Parameters run, Device device, byte[] bytes) throws IOException {
    return Simulation.resume(run, 1, device, new ByteArrayInputStream(bytes));
  }
}
