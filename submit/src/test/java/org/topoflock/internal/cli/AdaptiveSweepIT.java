package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.CommandRunner.topoflock;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.cli.CommandRunner.Reply;

/** Real sweeps of small crowds that flock from disorder, and {@code analyze} on their store. */
@Tag("spark")
class AdaptiveSweepIT {
  private static final String FLOCKING =
      """
      initial = disorder, particles = 400, radius = 0.25, jump-rate = 10, nu-dt = 0.1, slices = 10
      duration = 8, seeds = 2
      target { frequency-width = 0.01, max-seeds = 5 }
      analysis.horizon = 7
      """;

  @Test
  void seedsGrowToTheCapAndAnEarlyStopChangesNoOutcome(@TempDir Path folder) throws IOException {
    CommandRunner runner = new CommandRunner(folder);
    Path conf = runner.write("flocking.conf", FLOCKING);
    Reply stopped =
        topoflock("sweep", conf, "--out", runner.store(), "--set", "early-stop.flock-for=2");
    assertThat(stopped.output())
        .contains("persistence:", "disordered > flock")
        .doesNotContain("regression");
    assertThat(stopped.err()).contains("Round 2 adds 3 runs", "target.max-seeds is 5");
    Reply early = table(runner, "outcomes");
    assertThat(early.column("stopped_early")).hasSize(5).containsOnly("true");

    topoflock("sweep", conf, "--out", runner.store(), "--no-analysis").output();
    assertThat(topoflock("analyze", runner.store(), "--set", "analysis.dwel=2").refusal())
        .contains("did you mean analysis.dwell");
    topoflock("analyze", runner.store()).output();
    Reply whole = table(runner, "outcomes");
    assertThat(whole.column("stopped_early")).containsOnly("false");
    for (String column : List.of("run_id", "path", "persistence_time", "transition_time")) {
      assertThat(whole.column(column)).isEqualTo(early.column(column));
    }
    assertThat(table(runner, "persistence").column("horizon"))
        .as("the sweep's setting")
        .containsExactly("7.0");
  }

  private static Reply table(CommandRunner runner, String name) throws IOException {
    return new Reply(0, Files.readString(runner.store().resolve("analysis/" + name + ".csv")), "");
  }
}
