package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.Child.SUBMIT;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.cli.CommandRunner.Reply;
import org.topoflock.internal.store.Store;
import org.topoflock.testing.MockGpu;

/** The template {@code yarn.properties} on Hadoop's mini-cluster, with only its sizes changed. */
@Timeout(900)
@Tag("spark")
@Tag("process")
class YarnIT {
  private static final Path SPARK = SUBMIT.resolveSibling("cluster-tests/spark-yarn/target");

  @TempDir static Path hadoop;
  private static MiniYARNCluster yarn;

  @TempDir Path folder;
  private final List<String> settings = new ArrayList<>();
  private String engine = "simd";
  private String jvm = Child.QUICK_JVM;

  @BeforeAll
  @Timeout(300)
  static void startYarn() throws Exception {
    Configuration settings = new YarnConfiguration();
    settings.setBoolean(YarnConfiguration.NM_DISK_HEALTH_CHECK_ENABLE, false);
    settings.setInt(YarnConfiguration.YARN_MINICLUSTER_NM_PMEM_MB, 8192);
    settings.setFloat("yarn.scheduler.capacity.maximum-am-resource-percent", 1);
    settings.set("yarn.scheduler.capacity.root.queues", "default");
    settings.setInt("yarn.scheduler.capacity.root.default.capacity", 100);
    yarn = new MiniYARNCluster("yarn", 1, 1, 1);
    yarn.init(settings);
    yarn.start();
    assertThat(yarn.waitForNodeManagersToConnect(200_000)).isTrue();
    try (OutputStream out = Files.newOutputStream(hadoop.resolve("yarn-site.xml"))) {
      yarn.getConfig().writeXml(out);
    }
  }

  @AfterAll
  static void stopYarn() {
    yarn.stop();
  }

  @Test
  void inClientModeAStoppedSweepWaitsForItsRunsToSaveAndThenResumes() throws Exception {
    GatedSweep sweep = GatedSweep.in(folder);
    Store store = Store.create(folder.resolve("store").toString());
    try (Child driver = sweep("client", store.location(), "--no-analysis")) {
      driver.await(() -> sweep.isPast(store, 0));
      Path shut = Files.createFile(folder.resolve(Gate.SHUT));
      driver.await(() -> Files.exists(folder.resolve(Gate.WAITING)));
      driver.process().destroy();
      // Longer than YARN gives a container, or a standalone worker an executor.
      Thread.sleep(11_000);
      Files.delete(shut);
      assertThat(driver.finish().err()).contains("Run the same command again");
    }
    assertThat(sweep.savedTime(store)).isPositive();

    sweep.release();
    try (Child driver = sweep("client", store.location(), "--no-analysis")) {
      driver.finish().output();
    }
    sweep.assertEqualToEmbedded(store);
  }

  @Test
  void inClusterModeAGoodSweepIsReportedAsGood() throws Exception {
    jvm = Child.VERIFYING_JVM;
    GatedSweep sweep = GatedSweep.in(folder);
    sweep.release();
    try (Child client = sweep("cluster", folder.resolve("store").toString())) {
      Reply reply = client.finish();
      assertThat(reply.status()).as(reply.err()).isZero();
      assertThat(reply.err()).contains("final status: SUCCEEDED");
    }
    sweep.assertEqualToEmbedded(Store.open(folder.resolve("store").toString()));
  }

  @Test
  void inClusterModeAStoreInsideTheContainerIsRefusedAndReportedAsFailed() throws Exception {
    GatedSweep.in(folder);
    try (Child client = sweep("cluster", "store")) {
      Reply reply = client.finish();
      assertThat(reply.status()).isOne();
      assertThat(reply.err()).contains("final status: FAILED", "topoflock ended with status 2");
    }
  }

  /** This YARN knows nothing of GPUs, so each executor discovers all four of the node's. */
  @Test
  @Tag("opencl")
  void withoutIsolationEachExecutorGetsAGpuOfItsOwnAndNoMore() throws Exception {
    GatedSweep.in(folder);
    Files.writeString(folder.resolve(GatedSweep.CONF), CommandRunner.SMALL + "seeds = 24");
    engine = "auto";
    settings.addAll(
        List.of(
            "executor.instances=2",
            "executor.resource.gpu.amount=1",
            "task.resource.gpu.amount=0.5",
            "executor.resource.gpu.discoveryScript=./discover-gpus.sh",
            "scheduler.maxRegisteredResourcesWaitingTime=600s",
            "files=" + SUBMIT + "/cluster/discover-gpus.sh," + SUBMIT + "/target/topoflock.jar"));
    MockGpu.environment(folder, 4)
        .forEach((name, value) -> settings.add("executorEnv." + name + "=" + value));
    try (Child driver = sweep("client", folder.resolve("store").toString(), "--no-analysis")) {
      Reply reply = driver.finish();
      assertThat(reply.status()).as(reply.err()).isZero();
      assertThat(reply.err())
          .contains("on device 0", "on device 1", "  2 GPUs made")
          .doesNotContain("did no work");
    }
  }

  private Child sweep(String mode, String store, String... more) throws IOException {
    List<Object> command = new ArrayList<>(List.of(SUBMIT.resolve("cluster/spark-submit.sh")));
    command.addAll(List.of("--properties-file", SUBMIT.resolve("cluster/yarn.properties")));
    command.addAll(List.of("--deploy-mode", mode));
    if (mode.equals("cluster")) {
      command.addAll(List.of("--files", GatedSweep.CONF + "," + GatedSweep.JAR));
    }
    for (String setting :
        List.of(
            "executor.instances=1",
            "executor.cores=2",
            "executor.memory=700m",
            "driver.memory=700m",
            "executor.extraJavaOptions=" + jvm,
            "driver.extraJavaOptions=" + jvm,
            "yarn.am.extraJavaOptions=" + jvm,
            "yarn.am.waitTime=600s",
            "yarn.maxAppAttempts=1",
            "yarn.jars=local:" + SPARK.resolve("jars") + "/*",
            "yarn.stagingDir=" + folder.toUri())) {
      command.addAll(List.of("--conf", "spark." + setting));
    }
    settings.forEach(setting -> command.addAll(List.of("--conf", "spark." + setting)));
    command.addAll(List.of("--", "sweep", GatedSweep.CONF, "--jar", GatedSweep.JAR));
    command.addAll(List.of("--engine", engine, "--out", store));
    command.addAll(List.of(more));
    Map<String, String> site =
        Map.of("SPARK_HOME", SPARK.toString(), "HADOOP_CONF_DIR", hadoop.toString());
    return Child.start(folder, site, command.toArray());
  }
}
