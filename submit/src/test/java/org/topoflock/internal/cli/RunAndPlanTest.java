package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.CommandRunner.SMALL;
import static org.topoflock.internal.cli.CommandRunner.topoflock;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.cli.CommandRunner.Reply;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.simulation.EngineKind;

@Tag("slow")
@Tag("spark")
class RunAndPlanTest {
  private CommandRunner runner;

  @BeforeEach
  void open(@TempDir Path folder) {
    runner = new CommandRunner(folder);
  }

  @Test
  void runPrintsTheSeriesThatASweepStores() throws IOException {
    Path conf = runner.write("a.conf", SMALL);
    StoredRun stored = runner.simulate(conf, EngineKind.REFERENCE);
    Reply reply = topoflock("run", conf, "--engine", "reference");
    assertThat(reply.column("time")).containsExactly("0.0", "0.1", "0.2", "0.3", "0.4", "0.5");
    assertThat(reply.column("gop").stream().map(Double::valueOf))
        .containsExactlyElementsOf(stored.samples().stream().map(sample -> sample.gop()).toList());
    assertThat(reply.column("w_z").get(0)).isEqualTo("1");
    assertThat(reply.column("w_x").get(0)).isEmpty();
    assertThat(reply.err()).contains("Engine: reference", stored.run().id());
  }

  @Test
  void sweepAndRunGiveThePlansWarnings() throws IOException {
    Path conf = runner.write("a.conf", "particles = 500, radius = 0.1, duration = 0.2, nu-dt = 1");
    List<String> warnings = topoflock("plan", conf, "--csv").err().lines().toList();

    assertThat(warnings).hasSize(4).allMatch(line -> line.startsWith("warning: "));
    assertThat(topoflock("run", conf).err()).contains(warnings);
    assertThat(topoflock("sweep", conf, "--out", runner.store(), "--no-analysis").err())
        .contains(warnings);
  }

  /** For two particles the GOP is (q₁·q₂)², here 0.6². */
  @Test
  void runMeasuresGivenParticles() throws IOException {
    runner.write("p.csv", "x,y,z,qw,qx,qy,qz\n.1,.1,.1,1,0,0,0\n.5,.5,.5,.6,.8,0,0\n");
    Path conf = runner.write("a.conf", "initial = file\ninitial-file = p.csv\nduration = 0");
    assertThat(topoflock("run", conf, "--engine", "reference").column("gop"))
        .singleElement()
        .matches(gop -> Math.abs(Double.parseDouble(gop) - 0.36) < 1e-12);
  }

  @Test
  void runNeverPicksAmongSeveralRunsUnasked() throws IOException {
    Path conf = runner.write("a.conf", SMALL + "seeds = 3");
    assertThat(topoflock("run", conf).refusal()).contains("has 3 runs", "--id");
    String second = topoflock("plan", conf, "--csv").column("run_id").get(1);
    assertThat(topoflock("run", conf, "--id", second.substring(0, 6)).output())
        .isEqualTo(topoflock("run", conf, "--set", "seed=2").output());
  }

  @Test
  void runRefusesWhatTheHeapCannotHold() throws IOException {
    Path conf = runner.write("a.conf", "N = 2.5e8\nduration = 1");
    assertThat(topoflock("run", conf).refusal()).contains("particles = 250000000 needs");
  }

  @Test
  void planListsTheRunsAndItsListReadsBackAsPoints() throws IOException {
    Path conf = runner.write("a.conf", SMALL + "kappa = [0.1, 20]\nseeds = 2");
    runner.simulate(conf, EngineKind.REFERENCE, "kappa=0.1", "seeds=1");
    Reply list = topoflock("plan", conf, "--csv", "--out", runner.store());
    assertThat(list.column("kappa")).containsExactly("0.1", "0.1", "20", "20");
    assertThat(list.column("seed")).containsExactly("1", "2", "1", "2");
    assertThat(list.column("done")).containsExactly("true", "false", "false", "false");
    runner.write("p.csv", list.output());
    Reply again = topoflock("plan", runner.write("b.conf", "points = p.csv"), "--csv");
    assertThat(again.column("run_id")).isEqualTo(list.column("run_id"));
    assertThat(again.err()).isEqualTo(list.err());
  }

  @Test
  void planQuotesAnIdThatLooksLikeANumber() throws IOException {
    Path conf =
        runner.write(
            "a.conf",
            "particles = 2000, radius = 0.1, kappa = 10, duration = 8, slices = 20, seed = 580");
    assertThat(topoflock("plan", conf, "--csv").output()).contains("\n\"9132e00925871341\",mill,");
  }

  @Test
  void planCountsWhatIsLeftAndWritesNothing() throws IOException {
    Path conf = runner.write("a.conf", SMALL);
    List<String> lines =
        topoflock("plan", conf, "--out", runner.store(), "--set", "seeds=3")
            .output()
            .lines()
            .toList();
    assertThat(lines)
        .startsWith("Runs         3, at 1 point", "Still to do  3")
        .extracting(line -> line.substring(0, 13).strip())
        .contains("Core-hours", "Wall time", "Peak memory", "Disk");
    assertThat(runner.store()).doesNotExist();
    runner.simulate(conf, EngineKind.REFERENCE);
    assertThat(topoflock("plan", conf, "--out", runner.store()).output())
        .contains("Still to do  0 (1 are in");
    assertThat(
            topoflock("plan", conf, "--out", runner.store(), "--csv", "--set", "duration=1")
                .column("done"))
        .containsExactly("false");
  }
}
