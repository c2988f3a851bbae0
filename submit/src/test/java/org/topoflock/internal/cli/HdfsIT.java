package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.CommandRunner.topoflock;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.cli.CommandRunner.Reply;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;

/** HDFS refuses to rename onto a name that is taken, where a local disk overwrites. */
@Tag("spark")
class HdfsIT {
  @TempDir Path folder;

  private Path conf(double duration) throws IOException {
    return new CommandRunner(folder)
        .write(
            "a.conf",
            "particles = 300, radius = 0.2, nu-dt = 0.1, slices = 10, seeds = 3\n"
                + "checkpoint.keep-final = true\nduration = "
                + duration);
  }

  @Test
  void aStoreIsFilledExtendedRepairedAndAnalysed() throws IOException {
    try (MiniDFSCluster hdfs =
        new MiniDFSCluster.Builder(new Configuration(), folder.resolve("hdfs").toFile()).build()) {
      hdfs.waitActive();
      String out = hdfs.getURI() + "/two words/store";
      topoflock("sweep", conf(0.2), "--out", out, "--engine", "reference").output();
      Store store = Store.open(out);
      List<Run> runs = Undisturbed.designOf(conf(0.2)).runs();
      StoredRun shorter = Undisturbed.read(store, runs.get(0));
      String broken = RunFiles.nameOf(runs.get(1).id());
      store.folder().writeText("runs/" + broken, "PAR1 and no more");

      Reply reply = topoflock("sweep", conf(0.4), "--out", out, "--engine", "reference");

      assertThat(reply.output()).contains("report.html");
      assertThat(reply.err()).contains(broken + " is truncated", "Simulated 3 runs");
      assertThat(store.runs().publish(shorter)).as("a late twin of the first sweep").isFalse();
      Undisturbed.assertEqualTo(store, conf(0.4), Device.choose(EngineKind.REFERENCE));
      assertThat(hdfs.getFileSystem().listStatus(new org.apache.hadoop.fs.Path(out, "runs")))
          .as("no draft is left")
          .hasSize(3);
      assertThat(store.folder().list("checkpoints/" + runs.get(0).id()))
          .extracting(Folder.Entry::name)
          .containsExactly("0000000160.reference");
      assertThat(store.folder().entry("analysis/report.html")).isPresent();
      assertThat(topoflock("status", out).output()).startsWith("3 done, 0 in progress, 0 failed");
    }
  }
}
