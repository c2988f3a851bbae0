package org.topoflock.internal.spark.slurm;

import java.util.Arrays;
import java.util.Map;
import org.topoflock.internal.input.BadInputException;

/**
 * What Slurm has given this job.
 *
 * @param mostCores on any one of its nodes
 */
record Allocation(String jobId, int nodes, int mostCores) {
  static Allocation of(Map<String, String> environment) {
    String id = environment.get("SLURM_JOB_ID");
    String nodes = environment.get("SLURM_JOB_NUM_NODES");
    String cores = environment.get("SLURM_JOB_CPUS_PER_NODE");
    if (id == null || nodes == null || cores == null) {
      throw new BadInputException(
          "--master slurm works inside a Slurm job. To submit one, use sweep --slurm.");
    }
    // Slurm writes three nodes as 32(x2),16.
    int mostCores =
        Arrays.stream(cores.replaceAll("\\(x\\d+\\)", "").split(",", -1))
            .mapToInt(Integer::parseInt)
            .max()
            .orElseThrow();
    return new Allocation(id, Integer.parseInt(nodes), mostCores);
  }
}
