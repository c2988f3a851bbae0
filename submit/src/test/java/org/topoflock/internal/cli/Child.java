package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.topoflock.internal.cli.CommandRunner.Reply;

/** A real process of a test. Closing it kills whatever is left of it and of its children. */
record Child(Process process, Path out, Path err) implements AutoCloseable {
  static final Path SUBMIT = Path.of("").toAbsolutePath();
  static final Path LAUNCHER = SUBMIT.resolve("topoflock");

  /** For JVMs that live for seconds, and spend them starting. */
  static final String VERIFYING_JVM =
      "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xms256m -XX:NewSize=128m -XX:MetaspaceSize=256m";

  /**
   * Also spares verifying the same classes at every start, a fifth of its cost. A test that brings
   * other classes together, such as a user's jar or another Spark, takes {@link #VERIFYING_JVM}.
   */
  static final String QUICK_JVM =
      VERIFYING_JVM + " -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote";

  static Child start(Path folder, Map<String, String> environment, Object... command)
      throws IOException {
    Path logs = Files.createDirectories(SUBMIT.resolve("target/children"));
    Path out = Files.createTempFile(logs, "", ".out");
    Path err = Path.of(out + ".err");
    ProcessBuilder builder =
        new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList())
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().keySet().removeAll(List.of("SPARK_HOME", "SPARK_LOCAL_IP"));
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("TOPOFLOCK_JAVA_OPTS", QUICK_JVM);
    builder.environment().putAll(environment);
    return new Child(builder.start(), out, err);
  }

  static Reply run(Path folder, Map<String, String> environment, Object... command)
      throws IOException, InterruptedException {
    try (Child child = start(folder, environment, command)) {
      return child.finish();
    }
  }

  Reply finish() throws InterruptedException {
    return new Reply(process.waitFor(), read(out), read(err));
  }

  /** Waits for something that this process should bring about before it ends. */
  <T> T awaitValue(Supplier<Optional<T>> look) throws InterruptedException {
    while (true) {
      Optional<T> found = look.get();
      if (found.isPresent()) {
        return found.get();
      }
      assertThat(process.isAlive()).as(() -> "It ended too soon:\n" + read(err)).isTrue();
      Thread.sleep(100);
    }
  }

  void await(BooleanSupplier condition) throws InterruptedException {
    awaitValue(() -> Optional.of(true).filter(any -> condition.getAsBoolean()));
  }

  @Override
  public void close() {
    List<ProcessHandle> family = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    family.forEach(ProcessHandle::destroyForcibly);
  }

  static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
