package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The folders in which a Slurm job's scripts keep Spark's files. */
@DisabledOnOs(OS.WINDOWS)
class WorkFolderTest {
  @TempDir Path folder;
  @TempDir Path scratch;

  @Test
  void theSignalOfARequeueDoesNotStopTheRemoval() throws Exception {
    String signalledRm = "rm() { bash -c 'kill -TERM $$; exec rm \"$@\"' rm \"$@\"; }";

    String made = attempt(0, signalledRm + "; trap : TERM; make_work_folder; ls \"$TMPDIR\"");

    assertThat(made).startsWith("topoflock-7-0-");
    assertThat(scratch).isEmptyDirectory();
  }

  @Test
  void anAttemptRemovesWhatKilledOnesLeftAndNothingElse() throws Exception {
    for (String name : List.of("7-0-killed", "7-1-killed", "7-2-beside", "70-0-other")) {
      Files.createDirectories(scratch.resolve("topoflock-" + name).resolve("blocks"));
    }

    attempt(2, "make_work_folder");

    assertThat(scratch.toFile().list())
        .containsExactlyInAnyOrder("topoflock-7-2-beside", "topoflock-70-0-other");
  }

  private String attempt(int restarts, String script) throws Exception {
    Map<String, String> job =
        Map.of("TMPDIR", "" + scratch, "SLURM_JOB_ID", "7", "SLURM_RESTART_COUNT", "" + restarts);
    Path functions = Child.SUBMIT.resolve("cluster/work-folder.sh");
    return Child.run(folder, job, "bash", "-uc", ". \"$0\"; " + script, functions).output();
  }
}
