package org.topoflock.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs a main class where the machine looks different: other vectors, other OpenCL drivers. */
public final class ChildJvm {
  private ChildJvm() {}

  /**
   * The output of a child that compiles in the foreground and without type profiles. That makes the
   * JIT compiler's worst case a certain one.
   */
  public static String outputCompiledAtWorst(Path folder, Class<?> main, String... arguments)
      throws IOException, InterruptedException {
    List<String> all =
        new ArrayList<>(List.of("-Xbatch", "-XX:TypeProfileWidth=0", main.getName()));
    all.addAll(List.of(arguments));
    return output(folder, List.of(), Map.of(), all.toArray(String[]::new));
  }

  /** Everything that the child printed. */
  public static String output(
      Path folder, List<String> wrapper, Map<String, String> environment, String... arguments)
      throws IOException, InterruptedException {
    return output(
        Path.of(System.getProperty("java.home")), folder, wrapper, environment, arguments);
  }

  public static String output(
      Path javaHome,
      Path folder,
      List<String> wrapper,
      Map<String, String> environment,
      String... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(wrapper);
    command.add(javaHome.resolve("bin/java").toString());
    command.addAll(
        List.of(
            "--add-modules=jdk.incubator.vector", "-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(arguments));
    Path log = Files.createTempFile(folder, "child", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
    builder.environment().putAll(environment);
    Process child = builder.start();
    try {
      assertThat(child.waitFor(10, TimeUnit.MINUTES)).as("the child ends").isTrue();
    } finally {
      child.destroyForcibly();
    }
    return Files.readString(log);
  }
}
