package org.topoflock.internal.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Arithmetic;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;
import org.topoflock.testing.ChildJvm;
import org.topoflock.testing.Fixtures;
import org.topoflock.testing.Tools;

/**
 * These digests are a promise to everyone who stored a run. A change that alters one needs a new
 * arithmetic.
 */
@Tag("slow")
@Tag("opencl")
@Tag("process")
class PinnedBitsTest {
  private static final String PORTABLE = "cdb142b5362ab038 28d6aa9825774422 26b78c765fda37c6";

  @TempDir private Path folder;

  /** The JVM takes the widest vectors that the CPU has up to this many bytes. */
  @ParameterizedTest
  @ValueSource(ints = {16, 32, 64})
  void everyVectorWidth(int bytes) throws Exception {
    assertThat(
            ChildJvm.output(
                folder,
                List.of(),
                Map.of(),
                "-XX:MaxVectorSize=" + bytes,
                Digests.class.getName(),
                "simd"))
        .contains(PORTABLE);
  }

  @ParameterizedTest
  @CsvSource({"pocl, Portable Computing Language", "rusticl, rusticl"})
  void twoOpenClCompilers(String driver, String name) throws Exception {
    Tools.require(
        Files.exists(Path.of("/etc/OpenCL/vendors", driver + ".icd")),
        driver + " (pocl-opencl-icd; mesa-opencl-icd and libclc-15)");
    assertThat(
            ChildJvm.output(
                folder,
                List.of(),
                Map.of("RUSTICL_ENABLE", "llvmpipe"),
                Digests.class.getName(),
                name))
        .contains(PORTABLE);
  }

  @ParameterizedTest
  @MethodSource("javaHomes")
  void everyJavaInstalledBesideThisOne(Path home) throws Exception {
    assertThat(ChildJvm.output(home, folder, List.of(), Map.of(), Digests.class.getName(), "simd"))
        .contains(PORTABLE);
  }

  static List<Path> javaHomes() throws IOException {
    try (Stream<Path> homes = Files.list(Path.of(System.getProperty("java.home")).getParent())) {
      return homes
          .filter(
              home ->
                  !Files.isSymbolicLink(home)
                      && Files.exists(home.resolve("legal/jdk.incubator.vector")))
          .toList();
    }
  }

  @ParameterizedTest
  @CsvSource({"SIMD, OPENCL", "OPENCL, SIMD"})
  void aCheckpointGoesOnWithTheOtherEngine(EngineKind first, EngineKind second) throws Exception {
    Parameters run = Fixtures.parameters(Digests.RUNS.get(0)).build();
    ByteArrayOutputStream saved = new ByteArrayOutputStream();
    try (Simulation simulation = Simulation.start(run, 1, Tools.device(first))) {
      simulation.advanceTo(0.07325);
      simulation.checkpoint(saved);
    }
    try (Simulation resumed =
        Simulation.resume(
            run, 1, Tools.device(second), new ByteArrayInputStream(saved.toByteArray()))) {
      assertThat(PORTABLE).startsWith(Digests.finish(resumed));
    }
  }

  /**
   * The checkpoint is from simd in release 0.1.0. Its run becomes mixed, stays so through a further
   * checkpoint, and has the same bits on either engine.
   */
  @Test
  void theFirstReleasesCheckpointGoesOnAlikeEverywhere() throws Exception {
    Parameters run = Fixtures.parameters(Digests.RUNS.get(0)).build();
    ByteArrayOutputStream saved = new ByteArrayOutputStream();
    try (Simulation broken = firstReleases(run, EngineKind.OPENCL)) {
      broken.advanceTo(0.11);
      broken.checkpoint(saved);
    }
    try (Simulation unbroken = firstReleases(run, EngineKind.SIMD);
        Simulation resumed =
            Simulation.resume(
                run, 1, unbroken.device(), new ByteArrayInputStream(saved.toByteArray()))) {
      assertThat(List.of(unbroken.arithmetic(), resumed.arithmetic()))
          .containsOnly(Arithmetic.MIXED);
      assertThat(Digests.finish(resumed)).isEqualTo(Digests.finish(unbroken));
    }
  }

  private static Simulation firstReleases(Parameters run, EngineKind engine) throws IOException {
    try (InputStream saved =
        Objects.requireNonNull(PinnedBitsTest.class.getResourceAsStream("format-1.checkpoint"))) {
      return Simulation.resume(run, 1, Tools.device(engine), saved);
    }
  }
}
