package org.topoflock.internal.spark.slurm;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Asks for all of a job's GPUs in one step. Left alone, a step repeats the job's request, which
 * gives its one task the GPUs of one task, and none of those that {@code --exclusive} has added.
 */
final class JobGpus {
  private static final String TOTAL = "JOB_GRES=";
  private static final Pattern NODES = Pattern.compile("Nodes=\\S+ CPU_IDs=.*");

  private JobGpus() {}

  static List<String> srunOptions(String jobId) throws IOException {
    Process scontrol =
        new ProcessBuilder("scontrol", "--details", "show", "job", jobId)
            .redirectError(Redirect.INHERIT)
            .start();
    return srunOptionsFor(new String(scontrol.getInputStream().readAllBytes(), UTF_8));
  }

  /** None if a node lacks a GPU, since Slurm would refuse the step. */
  static List<String> srunOptionsFor(String details) {
    List<String> lines = details.lines().map(String::strip).toList();
    int gpus =
        lines.stream()
            .filter(line -> line.startsWith(TOTAL))
            .flatMap(line -> Arrays.stream(line.substring(TOTAL.length()).split(",", -1)))
            .filter(gres -> gres.matches("gpu:(.*:)?\\d+"))
            .mapToInt(gres -> Integer.parseInt(gres.substring(gres.lastIndexOf(':') + 1)))
            .sum();
    boolean everywhere =
        lines.stream()
            .filter(NODES.asMatchPredicate())
            .allMatch(line -> line.matches(".*[=,]gpu[:(].*"));
    return gpus > 0 && everywhere ? List.of("--gpus=" + gpus) : List.of();
  }
}
