package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.internal.cli.CommandRunner.topoflock;

import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.topoflock.simulation.EngineKind;
import org.topoflock.testing.Tools;

/** The commands that need neither a configuration nor a store. */
class KernelCommandsTest {
  /** The expected values are from 25-digit quadrature. */
  @Test
  void theoryPrintsARowForEachKappa() {
    CommandRunner.Reply reply = topoflock("theory", "--kappa", "0", "10", "1e3");
    assertThat(reply.column("c4")).containsExactly("0.25", "0.04851882955", "0.0004998748122");
    assertThat(reply.column("c3")).containsExactly("", "0.1", "0.001");
    assertThat(reply.column("yaw_rate").get(1)).startsWith("-0.304852");
    assertThat(topoflock("theory", "--kappa=-1").refusal()).contains("--kappa must be between");
  }

  @Test
  void devicesNamesEachEngineAndExplainsAuto() {
    assertThat(topoflock("devices").output()).contains("opencl", "simd", "reference", "because");
  }

  @Test
  void benchEndsOnTheCostOfAJump() {
    assertThat(bench("simd").lines()).last().asString().matches("\\d+\\.\\d ns/jump.*");
    assertThat(topoflock("bench", "--set", "kappa=[1, 2]").refusal()).contains("one point");
    assertThat(topoflock("bench", "--particles", "1").refusal()).contains("particles");
    assertThat(topoflock("bench", "--threads", "2000").refusal()).contains("--threads must be");
    assertThat(topoflock("bench", "--help").output())
        .containsIgnoringWhitespaces("Default: 1, or on an OpenCL device the cores divided by K.");
  }

  @Test
  void benchTimesARunWithoutParticlesToItsEnd() {
    assertThat(topoflock("bench", "--set=solver=kinetic", "--set=duration=0.2").output())
        .contains("up to 1 × 1 × 32 cells", "s to t = 0.2");
    assertThat(topoflock("bench", "--set=solver=kinetic").refusal()).contains("--set duration");
  }

  @Test
  void benchComparesWallsWithAPeriodicBox() {
    assertThat(
            topoflock(
                    "bench",
                    "--engine=reference",
                    "--particles=200",
                    "--seconds=0.05",
                    "--set=walls=xz")
                .output())
        .containsPattern("walls +\\d+\\.\\d\\d times the cost of a periodic gas");
  }

  @Test
  @Tag("opencl")
  void benchReportsADevicesTraffic() {
    Tools.device(EngineKind.OPENCL);
    // Two passes for each of 4000 steps, and a few for the sorts.
    assertThat(bench("opencl"))
        .containsPattern("device +[89]\\d{3} passes and [1-9]\\d+ bytes")
        .containsPattern("worth +\\d+\\.\\d cores");
  }

  @Test
  @Tag("opencl")
  void aProfileHasEveryPhaseAndAddsUpToTheWallTime() {
    Tools.device(EngineKind.OPENCL);
    String output =
        topoflock(
                "bench",
                "--profile",
                "--engine=opencl",
                "--particles=2e3",
                "--runs=2",
                "--seconds=0.05")
            .output();
    assertThat(output)
        .contains("driver", "every 400 steps", "tested by a jumper")
        .containsSubsequence(
            "sort: counting",
            "summing neighbours",
            "committing",
            "transfers to the host",
            "idle",
            "sampling",
            "queueing transfers",
            "wall");
    // Eleven shares, each rounded to a tenth.
    assertThat(
            Pattern.compile("(?m)^device .* ([\\d.]+)%$")
                .matcher(output)
                .results()
                .mapToDouble(row -> Double.parseDouble(row.group(1)))
                .sum())
        .isCloseTo(100, within(0.55));
    assertThat(topoflock("bench", "--profile", "--engine=simd").err())
        .contains("times an OpenCL device");
  }

  private static String bench(String engine) {
    return topoflock("bench", "--engine", engine, "--particles", "2e3", "--seconds", "0.05")
        .output();
  }
}
