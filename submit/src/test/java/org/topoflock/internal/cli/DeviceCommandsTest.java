package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.CommandRunner.topoflock;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.testing.MockGpu;

/** The commands in a child process, whose two GPUs are PoCL's devices behind a layer. */
@Tag("slow")
@Tag("spark")
@Tag("opencl")
@Tag("process")
class DeviceCommandsTest {
  @TempDir Path folder;

  @Test
  void soundGpusAreCheckedChosenAndPriced() throws Exception {
    Map<String, String> environment = MockGpu.environment(folder);
    environment.put("POCL_DEVICES", "basic pthread");
    MockGpu.assertPasses(Sound.class, folder, environment);
  }

  static final class Sound {
    private Sound() {}

    static void play(Path folder) throws IOException {
      assertThat(topoflock("devices", "--check").output())
          .containsPattern("opencl +1: pthread.*, a GPU, driver \\d")
          .contains("0: the same bits as simd", "1: the same bits as simd")
          .contains("auto also uses the cores", "opencl on device 0", "opencl on device 1");
      CommandRunner runner = new CommandRunner(folder);
      Path conf = runner.write("a.conf", CommandRunner.SMALL);
      assertThat(topoflock("run", conf, "--device", "1").err()).contains("opencl on pthread");
      assertThat(topoflock("run", conf, "--device", "0,1").refusal()).contains("one device");
      assertThat(topoflock("run", conf, "--device", "2").err())
          .contains("no OpenCL device 2", "0 to 1");
      assertThat(topoflock("run", conf, "--device", "-1").refusal()).contains("start at 0");
      assertThat(topoflock("sweep", conf, "--device", "0", "--engine", "simd").refusal())
          .contains("does not use");
      assertThat(topoflock("plan", conf, "--device", "1", "--out", runner.store()).output())
          .containsPattern("Wall time .* on \\d+ cores? and pthread[^,]*\\n");
    }
  }

  @Test
  void anEmbeddedSweepChecksADeviceOnce() throws Exception {
    MockGpu.assertPasses(Flaky.class, folder, MockGpu.environment(folder));
  }

  static final class Flaky {
    private Flaky() {}

    /** A second check would pass. */
    static void play(Path folder) throws IOException {
      MockGpu.inject("build.once");
      CommandRunner runner = new CommandRunner(folder);
      Path conf = runner.write("a.conf", CommandRunner.SMALL);
      CommandRunner.Reply sweep =
          topoflock("sweep", conf, "--no-analysis", "--out", runner.store());
      assertThat(sweep.status()).isZero();
      assertThat(sweep.err()).contains("device 0 is left out").doesNotContain("Using opencl");
    }
  }

  @Test
  void aGpuWithOtherBitsIsNeverUsedAndAHiddenOneIsNotSeen() throws Exception {
    Map<String, String> environment = MockGpu.environment(folder);
    environment.putAll(
        Map.of(
            "POCL_DEVICES", "basic pthread", "MOCK_VENDOR", "0x10DE", "CUDA_VISIBLE_DEVICES", "1"));
    MockGpu.assertPasses(Unsound.class, folder, environment);
  }

  static final class Unsound {
    private Unsound() {}

    static void play(Path folder) throws IOException {
      MockGpu.inject("rounding");
      CommandRunner.Reply check = topoflock("devices", "--check");
      assertThat(check.status()).isOne();
      assertThat(check.out())
          .contains("0: FAILED: pthread", "other bits", "device 0 is left out")
          .doesNotContain("basic");
      CommandRunner runner = new CommandRunner(folder);
      Path conf = runner.write("a.conf", CommandRunner.SMALL);
      CommandRunner.Reply auto = topoflock("run", conf);
      assertThat(auto.status()).isZero();
      assertThat(auto.err()).contains("Engine: simd", "pthread", "other bits");
      for (String option : List.of("--device=0", "--engine=opencl")) {
        for (CommandRunner.Reply asked :
            List.of(
                topoflock("run", conf, option),
                topoflock("sweep", conf, option, "--out", runner.store()))) {
          assertThat(asked.status()).isNotZero();
          assertThat(asked.err()).contains("other bits").doesNotContain("\tat ");
        }
      }
      assertThat(runner.store()).doesNotExist();
    }
  }
}
