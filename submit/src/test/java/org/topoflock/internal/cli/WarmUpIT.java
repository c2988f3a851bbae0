package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.Child.LAUNCHER;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.internal.cli.CommandRunner.Reply;

/** The commands that time the simd engine say so if the JIT compiler has not translated it. */
@DisabledOnOs(OS.WINDOWS)
@Tag("process")
class WarmUpIT {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"bench --particles 2e3 --seconds 0.05", "plan a.conf"})
  void timesOfUncompiledCodeComeWithAWarning(String command) throws Exception {
    Files.writeString(folder.resolve("a.conf"), "particles = 2000\nduration = 1");
    Map<String, String> environment = Map.of("TOPOFLOCK_JAVA_OPTS", "-XX:TieredStopAtLevel=1");

    Reply reply =
        Child.run(folder, environment, "sh", "-c", "$0 " + command + " --engine simd", LAUNCHER);

    assertThat(reply.output()).isNotEmpty();
    assertThat(reply.err()).contains("warning: Java has not compiled");
  }
}
