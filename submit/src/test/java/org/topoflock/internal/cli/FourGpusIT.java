package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.cli.CommandRunner.topoflock;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.cli.CommandRunner.Reply;
import org.topoflock.internal.store.Store;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.testing.MockGpu;
import org.topoflock.testing.Tools;

/** A standalone worker with two cores, and four of PoCL's devices that pose as GPUs. */
@EnabledOnOs(OS.LINUX)
@Tag("spark")
@Tag("opencl")
@Tag("process")
class FourGpusIT {
  private static final String MILLS =
      """
      winding = 2, box-z = 2, box-y = 0.4, radius = 0.2, jump-rate = 5, nu-dt = 0.1, slices = 10
      particles = [300, 600], duration = 6, seeds = 12
      """;

  private static Map<String, String> node;
  private static StandaloneCluster spark;

  @TempDir Path folder;

  @BeforeAll
  static void startCluster(@TempDir Path cluster) throws Exception {
    node = MockGpu.environment(cluster, 4);
    node.put("SPARK_LOCAL_IP", "127.0.0.1");
    spark = new StandaloneCluster(cluster, node);
    spark.addWorker(2, 4, StandaloneCluster.DISCOVERY);
    spark.awaitWorkers();
  }

  @AfterAll
  static void stopCluster() {
    if (spark != null) {
      spark.close();
    }
  }

  /** With this share for a task, Spark itself would put both tasks on the first GPU. */
  @Test
  void anExecutorUsesAllItsGpusAndCoresAndItsTablesAreThoseOfSimd() throws Exception {
    String said =
        sweep(
            MILLS,
            "executor.cores=2",
            "executor.resource.gpu.amount=4",
            "task.resource.gpu.amount=0.5");

    assertThat(said)
        .contains("  4 GPUs made", "  2 cores made")
        .doesNotContainPattern(CommandRunner.WARNING_NOT_OF_PHYSICS);
    Path simd = folder.resolve("simd");
    topoflock("sweep", folder.resolve("a.conf"), "--engine=simd", "--out", simd).output();
    // The outcomes name each run's engine.
    try (Stream<Path> tables = Files.list(simd.resolve("analysis"))) {
      assertThat(tables.filter(table -> table.toString().matches(".*(?<!outcomes)\\.csv")))
          .hasSizeGreaterThan(5)
          .allSatisfy(
              table ->
                  assertThat(folder.resolve("store").resolve(simd.relativize(table)))
                      .hasSameBinaryContentAs(table));
    }
    Undisturbed.assertEqualTo(
        Store.open(folder.resolve("store").toString()),
        folder.resolve("a.conf"),
        Device.choose(EngineKind.SIMD));
  }

  /** Spark schedules no GPUs here, so both executors see all four. The first is broken. */
  @Test
  void twoExecutorsOnANodeShareOutItsGpusAndTheIdleOnesAreNamed() throws Exception {
    Path fault = Files.createFile(MockGpu.fault(node, "build-first"));
    try {
      assertThat(sweep(CommandRunner.SMALL + "seeds = 2", "executor.cores=1"))
          .contains("  2 GPUs made")
          .containsPattern(
              "1 GPU did no work \\(device 0 on \\S+\\), because the check failed: .*CL_BUILD")
          .containsPattern(
              "1 GPU did no work \\(device [1-3] on \\S+\\), because the executor had too few runs");
    } finally {
      Files.delete(fault);
    }
  }

  /** At this interval, Spark's own limit of 60 unanswered heartbeats would be reached in 3 s. */
  @Test
  void anExecutorOutlastsAPauseOfItsDriver() throws Exception {
    Store store = Store.create(folder.resolve("store").toString());
    String endless = "particles = 3000, radius = 0.15, duration = 10000, checkpoint.every = 300ms";
    try (Child driver = start(endless, "executor.heartbeatInterval=50ms")) {
      long pid =
          driver.awaitValue(() -> store.heartbeats().read().keySet().stream().findAny()).pid();
      ProcessHandle executor = spark.executor(pid);

      Tools.output(
          "bash", "-c", "kill -STOP $0; sleep 10; kill -CONT $0", "" + driver.process().pid());

      assertThat(executor.isAlive()).isTrue();
      driver.process().destroy();
      driver.finish();
    }
  }

  private String sweep(String text, String... settings) throws Exception {
    try (Child driver = start(text, settings)) {
      Reply reply = driver.finish();
      assertThat(reply.status()).as(reply.err()).isZero();
      return reply.err();
    }
  }

  private Child start(String text, String... settings) throws IOException {
    Path conf = new CommandRunner(folder).write("a.conf", text);
    List<Object> command =
        new ArrayList<>(
            List.of(Child.LAUNCHER, "sweep", conf, "--out=store", "--master", spark.master));
    Stream.concat(
            Stream.of(
                "cores.max=2",
                "executor.memory=700m",
                "executor.extraJavaOptions=" + Child.QUICK_JVM),
            Stream.of(settings))
        .forEach(setting -> command.add("--spark-conf=spark." + setting));
    return Child.start(folder, Map.of("SPARK_LOCAL_IP", "127.0.0.1"), command.toArray());
  }
}
