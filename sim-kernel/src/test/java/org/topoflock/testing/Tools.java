package org.topoflock.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;

/**
 * Skips a test that needs something this machine lacks, or fails it where nothing may be missing.
 */
public final class Tools {
  private Tools() {}

  public static void require(boolean present, String what) {
    if (!present) {
      if (Boolean.getBoolean("topoflock.requireTools")) {
        fail("Missing, and topoflock.requireTools is set: " + what);
      }
      System.err.println("Skipping a test that needs " + what);
      abort("Needs " + what);
    }
  }

  /** A program on the PATH. */
  public static Path program(String name) {
    Optional<Path> found =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    require(found.isPresent(), name);
    return found.orElseThrow();
  }

  public static Device device(EngineKind engine) {
    require(engine != EngineKind.OPENCL || !Device.openCl().isEmpty(), "OpenCL (pocl-opencl-icd)");
    return Device.choose(engine);
  }

  /** Runs a program on the PATH, which must succeed, and returns all that it printed. */
  public static String output(String name, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(program(name).toString()));
    command.addAll(List.of(arguments));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(printed).isZero();
    return printed;
  }
}
