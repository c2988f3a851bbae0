package org.topoflock.internal.spark.slurm;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.Arrays;
import java.util.List;

/**
 * How to ask for all of a job's GPUs in one step. Left alone, a step repeats the job's request,
 * which gives its one task the GPUs of one task, and none of those that {@code --exclusive} has
 * added.
 */
final class JobGpus {
  private static final String TOTAL = "JOB_GRES=";

  private JobGpus() {}

  /** Options for srun, to try in turn. */
  static List<String> requests(Allocation job) throws IOException {
    Process scontrol =
        new ProcessBuilder("scontrol", "--details", "show", "job", job.jobId())
            .redirectError(Redirect.INHERIT)
            .start();
    return requests(job, new String(scontrol.getInputStream().readAllBytes(), UTF_8));
  }

  /**
   * Slurm 22.05 refuses more GPUs than the job asked for, but only if it is asked in the same way.
   * No Slurm gives a step GPUs on some nodes alone.
   */
  static List<String> requests(Allocation job, String details) {
    // The id of an array's last task shows the other tasks too.
    List<String> lines =
        details
            .lines()
            .dropWhile(line -> !line.startsWith("JobId=" + job.jobId() + " "))
            .takeWhile(line -> !line.isBlank())
            .map(String::strip)
            .toList();
    int gpus =
        lines.stream()
            .filter(line -> line.startsWith(TOTAL))
            .flatMap(line -> Arrays.stream(line.substring(TOTAL.length()).split(",", -1)))
            .filter(gres -> gres.matches("gpu:(.*:)?\\d+"))
            .mapToInt(gres -> Integer.parseInt(gres.substring(gres.lastIndexOf(':') + 1)))
            .sum();
    boolean everywhere =
        lines.stream()
            .filter(line -> line.matches("Nodes=\\S+ CPU_IDs=.*"))
            .allMatch(line -> line.matches(".*[=,]gpu[:(].*"));
    if (gpus == 0 || !everywhere) {
      return List.of();
    }
    return gpus % job.nodes() == 0
        ? List.of("--gpus=" + gpus, "--gpus-per-node=" + gpus / job.nodes())
        : List.of("--gpus=" + gpus);
  }
}
