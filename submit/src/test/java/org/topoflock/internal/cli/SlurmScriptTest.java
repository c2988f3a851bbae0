package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.CommandRunner.topoflock;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.internal.cli.CommandRunner.Reply;

/** What {@code sweep --slurm} would submit, and what it refuses. */
@DisabledOnOs(OS.WINDOWS)
class SlurmScriptTest {
  @TempDir Path folder;
  private Path conf;

  @BeforeEach
  void install() throws IOException {
    conf = new CommandRunner(folder).write("it's a.conf", CommandRunner.SMALL);
    System.setProperty("topoflock.submit", folder.toString());
  }

  @AfterEach
  void uninstall() {
    System.clearProperty("topoflock.submit");
  }

  @Test
  void theScriptPassesEveryArgumentOnUnchangedAndNothingIsWritten() throws Exception {
    Path body = Files.createDirectory(folder.resolve("cluster")).resolve("slurm-job.sh");
    Files.writeString(body, "#!/bin/sh\nprintf '%s\\n' \"$@\"");
    Files.setPosixFilePermissions(body, PosixFilePermissions.fromString("rwx------"));
    Path store = folder.resolve("$HOME `id` \"store\"");

    String script =
        sweep(
                "--slurm",
                "--set",
                "kappa = [5, 10]",
                "--dry-run",
                "--out",
                store,
                "--set=seeds=2",
                "--no-analysis",
                "--engine",
                "opencl",
                "--",
                "-N",
                "2",
                "--comment=a \"b\" #c")
            .output();

    assertThat(script.lines())
        .containsSubsequence(
            "#SBATCH --requeue", "#SBATCH -N 2", "#SBATCH \"--comment=a \\\"b\\\" #c\"");
    assertThat(Child.run(folder, Map.of(), "bash", "-c", script).output().lines())
        .containsExactly(
            conf.toString(),
            "--out=" + store,
            "--set=kappa = [5, 10]",
            "--set=seeds=2",
            "--no-analysis",
            "--engine=opencl");
    assertThat(store).doesNotExist();
  }

  /** The forms are those of sbatch's manual. */
  @ParameterizedTest
  @CsvSource({
    "--nodes=1, 180",
    "--time=2, 30",
    "--time 2:40, 40",
    "-t 0:04:00, 60",
    "-t1:00:00, 180",
    "-t 0-1, 180",
    "-t 0-0:8, 120",
    "-t 0-0:1:20, 20",
    "--time=0, 180",
    "--time=UNLIMITED, 180",
    "--time-min=1 --time=60, 180"
  })
  void theWarningComesThreeMinutesBeforeTheLimitOrAQuarterOfAShortOne(String time, int seconds) {
    assertThat(sweep((Object[]) ("--slurm --dry-run -- " + time).split(" ", -1)).output())
        .contains("#SBATCH --signal=B:USR1@" + seconds + "\n");
  }

  @ParameterizedTest
  @CsvSource({
    "--dry-run, goes with --slurm",
    "-- --nodes=2, only with --slurm",
    "--slurm --nodes=2, 'go last, after --'",
    "--slurm --dry-run --master local[2], takes no master",
    "--slurm --dry-run -- --wrap=true, cannot take --wrap",
    "--slurm --dry-run -- --signal=TERM@60, B:USR1@SECONDS",
    "--slurm --dry-run -- --nodes=2 job.sh, job.sh is neither",
    "--slurm --dry-run --spark-conf spark.ui.enabled=true, UI would",
    "--slurm --dry-run --spark-conf spark.ssl.keyPassword=hunter2, other users can read",
    "--slurm --dry-run --set kappa=-1, kappa",
    "--master yarn, yarn.properties",
    "--spark-conf spark.master=yarn, cannot run on YARN",
    "--master k8s://https://127.0.0.1:1, kubernetes.properties"
  })
  void whatCannotWorkIsRefusedBeforeAnythingIsWritten(String options, String message) {
    Path store = folder.resolve("store");
    List<Object> arguments = new ArrayList<>(List.of("--out", store));
    arguments.addAll(List.of(options.split(" ", -1)));

    assertThat(sweep(arguments.toArray()).refusal()).contains(message).doesNotContain("hunter2");
    assertThat(store).doesNotExist();
  }

  private Reply sweep(Object... options) {
    List<Object> command = new ArrayList<>(List.of("sweep", conf));
    command.addAll(List.of(options));
    return topoflock(command.toArray());
  }
}
