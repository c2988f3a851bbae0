package org.topoflock.internal.spark.slurm;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JobGpusTest {
  /** The lines are laid out as Slurm 22.05 prints them. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          gpu:5                      | gpu:4(IDX:0-3)         | gpu:1(IDX:0)            | --gpus=5
          gpu:a100:4,gpu:2080:2      | gpu:a100:4(IDX:0-3)    | gpu:2080:2(IDX:0,3)     | --gpus=6 --gpus-per-node=3
          disk:20,gpu:1g.5gb:2       | disk(CNT:10),gpu:1g.5gb:1(IDX:0) | gpu:1g.5gb:1(IDX:2) | --gpus=2 --gpus-per-node=1
          gpu:4                      | gpu:4(IDX:0-3)         | ''                      | ''
          shard:2                    | shard:1(1/4)           | shard:1(1/4)            | ''
          (null)                     | ''                     | ''                      | ''
          """)
  void aStepAsksForAllTheGpusIfEachNodeHasOne(
      String total, String first, String second, String option) {
    String details =
        """
        JobId=71 JobName=a
           JOB_GRES=gpu:1

        JobId=7 JobName=JOB_GRES=gpu:9
           JOB_GRES=%s
             Nodes=n1 CPU_IDs=0-3 Mem=4000 GRES=%s
             Nodes=n2 CPU_IDs=0 Mem=4000 GRES=%s
           MinCPUsNode=1 MinMemoryNode=0 MinTmpDiskNode=0

        JobId=8 ArrayJobId=7
           JOB_GRES=gpu:3
        """
            .formatted(total, first, second);
    assertThat(String.join(" ", JobGpus.requests(new Allocation("7", 2, 4), details)))
        .isEqualTo(option);
  }
}
