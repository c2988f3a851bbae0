package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.CommandRunner.topoflock;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.ensemble.AnalysisSettings;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import picocli.CommandLine.Command;

class MannersTest {
  private static List<String> commands() {
    return Main.COMMANDS.stream()
        .map(type -> type.getAnnotation(Command.class).name())
        .filter(name -> !name.equals("help"))
        .toList();
  }

  @Test
  void everyCommandHasHelpWithAnExampleOfItself() {
    assertThat(commands()).contains("sweep", "run", "plan", "export", "replay");
    for (String name : commands()) {
      String help = topoflock(name, "--help").output();
      assertThat(help.substring(help.indexOf("Examples:"))).contains("topoflock " + name);
      assertThat(topoflock("help", name).output()).isEqualTo(help);
    }
    assertThat(topoflock("--version").output()).startsWith("topoflock ");
  }

  @Test
  void theHelpOfAnalyzeListsEveryKeyOfItsBlock() {
    String help = topoflock("analyze", "--help").output();
    String block =
        AnalysisSettings.DEFAULT.text(
            List.of(
                Parameters.builder()
                    .set(Parameter.PARTICLES, 100)
                    .set(Parameter.DURATION, 1)
                    .build()));
    List<String> keys =
        block
            .lines()
            .filter(line -> line.contains(" = "))
            .map(line -> line.strip().split(" ", 2)[0])
            .toList();

    assertThat(help.substring(help.indexOf("Keys under analysis"))).contains(keys);
  }

  @Test
  void completionKnowsTheCommandsOptionsAndEngines() {
    assertThat(topoflock("completion").output()).contains(commands()).contains("--set", "opencl");
  }

  @Test
  void aSlipOnTheCommandLineGetsAHint() {
    assertThat(topoflock().refusal()).contains("Commands:");
    assertThat(topoflock("swep", "a.conf").refusal()).contains("topoflock sweep");
    assertThat(topoflock("run").refusal()).contains("CONF", "topoflock run --help");
    assertThat(topoflock("run", "a.conf", "--engine", "smid").refusal())
        .contains("did you mean simd?");
    assertThat(topoflock("run", "a.conf", "--threads", "1.5").refusal()).contains("whole number");
    assertThat(topoflock("run", "a.conf", "--threads", "0").refusal())
        .contains("--threads must be");
    assertThat(topoflock("run", "none.conf").refusal()).contains("error: none.conf does not exist");
  }

  @Test
  void badInputInAnyBlockStopsASweepWithNothingWritten(@TempDir Path folder) throws IOException {
    CommandRunner runner = new CommandRunner(folder);
    Path conf =
        runner.write(
            "a.conf", "particles = 1.9\nduration = 1\nsnapshots.every = 0\nanalysis.dwel = 1");
    assertThat(topoflock("sweep", conf, "--out", runner.store()).refusal().lines())
        .satisfiesExactly(
            line -> assertThat(line).startsWith("error: " + conf + ":1: particles"),
            line -> assertThat(line).startsWith("error: " + conf + ":3: snapshots.every"),
            line -> assertThat(line).startsWith("error: " + conf + ":4: unknown key"));
    assertThat(runner.store()).doesNotExist();
  }
}
