package org.topoflock.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.internal.cli.Child.SUBMIT;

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
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.records.Heartbeats.Heartbeat;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.testing.MockGpu;
import org.topoflock.testing.Tools;

/** A real master and two workers on loopback, each with one of PoCL's two devices as its GPU. */
@EnabledOnOs(OS.LINUX)
@Tag("spark")
@Tag("opencl")
@Tag("process")
class StandaloneClusterIT {
  private static final Map<String, String> NODE =
      Map.of("SPARK_LOCAL_IP", "127.0.0.1", "POCL_DEVICES", "basic pthread");

  @TempDir static Path cluster;
  private static Device device;
  private static StandaloneCluster spark;
  private static String master;

  @TempDir Path folder;
  private String executorJvm = Child.QUICK_JVM;

  @BeforeAll
  static void startCluster() throws IOException, InterruptedException {
    device = Tools.device(EngineKind.OPENCL);
    Tools.require(!device.isGpu(), "PoCL as the only OpenCL driver");
    spark = new StandaloneCluster(cluster, NODE);
    master = spark.master;
    // The first worker's executor takes the first device that the script finds.
    spark.addWorker(1, 1, StandaloneCluster.DISCOVERY);
    Path second =
        Files.writeString(
            cluster.resolve("gpus.json"),
            """
            [{"id": {"componentName": "spark.worker", "resourceName": "gpu"},
              "addresses": ["opencl:1"]}]
            """);
    spark.addWorker(1, 1, "spark.worker.resourcesFile " + second);
    spark.awaitWorkers();
  }

  @AfterAll
  static void stopCluster() {
    if (spark != null) {
      spark.close();
    }
  }

  private List<String> settings(String flag) {
    return Stream.of(
            "spark.executor.cores=1",
            "spark.executor.memory=700m",
            "spark.executor.resource.gpu.amount=1",
            "spark.task.resource.gpu.amount=1",
            "spark.scheduler.minRegisteredResourcesRatio=1",
            "spark.cores.max=2",
            "spark.topoflock.storeTimeout=3s",
            "spark.ui.enabled=false",
            "spark.executor.extraJavaOptions=" + executorJvm)
        .flatMap(setting -> Stream.of(flag, setting))
        .toList();
  }

  private Child viaLauncher(Path conf, String out, String... more) throws IOException {
    List<Object> command = new ArrayList<>(List.of(Child.LAUNCHER, "sweep", conf, "--out", out));
    command.addAll(List.of("--master", master, "--engine", "opencl"));
    command.addAll(more.length == 0 ? List.of("--no-analysis") : List.of(more));
    command.addAll(settings("--spark-conf"));
    return Child.start(folder, NODE, command.toArray());
  }

  private Child viaSparkSubmit(Path conf, String out) throws IOException {
    List<Object> command = new ArrayList<>(List.of(SUBMIT.resolve("cluster/spark-submit.sh")));
    command.addAll(List.of("--master", master));
    command.addAll(settings("--conf"));
    command.addAll(List.of("--", "sweep", conf, "--out", out, "--engine", "opencl"));
    return Child.start(folder, NODE, command.toArray());
  }

  /** One long run, and short ones of which some start from a file in the driver's folder. */
  private Path conf(double longDuration, int shortSeeds) throws IOException {
    CommandRunner runner = new CommandRunner(folder);
    runner.write("start.csv", "x,y,z,qw,qx,qy,qz\n0.1,0.1,0.1,1,0,0,0\n0.2,0.1,0.1,0,1,0,0\n");
    return runner.write(
        "cluster.conf",
        """
        radius = 0.15, nu-dt = 0.1, slices = 10, checkpoint.every = 300ms
        cases = [
          { particles = 3000, duration = %s }
          { particles = 500, duration = 0.3, seeds = %d }
          { initial = file, initial-file = start.csv, duration = 0.1 }
        ]
        """
            .formatted(longDuration, shortSeeds));
  }

  @Test
  void aStoreWhoseExecutorAndDriverWereKilledEqualsAnUndisturbedOne() throws Exception {
    // The long run cannot finish on any machine before it is killed. Its real end is set below.
    Path conf = conf(10_000, 2);
    Run longRun = Undisturbed.designOf(conf).runs().get(0);
    Store store = Store.create(folder.resolve("store").toString());
    try (Child driver = viaLauncher(conf, "store")) {
      driver.await(() -> store.runs().files().size() == 3);
      driver.await(() -> Undisturbed.savedTime(store, longRun) > 0);
      long first = driver.awaitValue(() -> store.heartbeats().of(longRun)).pid();
      assertThat(Child.read(Path.of("/proc/" + first + "/cmdline"))).contains("OOB_CHECK=0");
      assertThat(CommandRunner.topoflock("status", store).output())
          .startsWith("3 done, 1 in progress");

      spark.executor(first).destroyForcibly();
      driver.awaitValue(
          () -> store.heartbeats().of(longRun).map(Heartbeat::pid).filter(p -> p != first));
      double atHandover = Undisturbed.savedTime(store, longRun);
      driver.await(() -> Undisturbed.savedTime(store, longRun) > atHandover);

      ProcessHandle second = spark.executor(store.heartbeats().of(longRun).orElseThrow().pid());
      driver.process().toHandle().destroyForcibly();
      assertThat(driver.finish().status()).isEqualTo(128 + 9);
      second.onExit().get();
    }

    conf(Math.ceil(Undisturbed.savedTime(store, longRun)) + 0.5, 3);
    try (Child driver = viaSparkSubmit(conf, "store")) {
      Reply reply = driver.finish();
      assertThat(reply.output()).contains("report.html");
      assertThat(reply.err()).contains("Simulated 2 runs", "Spark assigned it");
      assertThat(reply.err()).as("Spark's log is in a file").doesNotContain("INFO");
    }

    Undisturbed.assertEqualTo(store, conf, device);
    assertThat(Undisturbed.read(store, longRun).provenance().device())
        .as("it went on from checkpoints, on each worker's own device")
        .contains("basic", " then ", "pthread");
    assertThat(CommandRunner.topoflock("status", store).output())
        .startsWith("5 done, 0 in progress, 0 failed, 0 to do");
  }

  @Test
  void autoFillsTheAssignedGpuAndTheCoreOfEachExecutor() throws Exception {
    Path conf = new CommandRunner(folder).write("many.conf", CommandRunner.SMALL + "seeds = 24");
    List<Object> command =
        new ArrayList<>(
            List.of(
                Child.LAUNCHER,
                "sweep",
                conf,
                "--out",
                "store",
                "--no-analysis",
                "--master",
                master));
    command.addAll(settings("--spark-conf"));
    MockGpu.environment(folder)
        .forEach(
            (name, value) -> command.add("--spark-conf=spark.executorEnv." + name + "=" + value));
    Reply reply = Child.run(folder, NODE, command.toArray());
    assertThat(reply.status()).as(reply.err()).isZero();
    assertThat(reply.err())
        .contains("Spark assigned it", "auto also uses the cores")
        .doesNotContain("left out");

    Store store = Store.open(folder.resolve("store").toString());
    Undisturbed.assertEqualTo(store, conf, Device.choose(EngineKind.SIMD));
    assertThat(
            Undisturbed.designOf(conf).runs().stream()
                .map(run -> Undisturbed.read(store, run).provenance().device())
                .toList()
                .toString())
        .contains("basic", "pthread", "CPU");
  }

  @Test
  void aUsersJarAndFormulaReachTheExecutors() throws Exception {
    executorJvm = Child.VERIFYING_JVM;
    // A library from inside our jar, which the driver and the executors load in different ways.
    DocumentedExample.build(
        folder,
        text ->
            text.replace(
                    "double azimuth =",
                    "com.typesafe.config.ConfigFactory.empty(); double azimuth =")
                .replace("seeds ", "measure.unit = \"hx^2 + hy^2 + hz^2\"\nseeds "));
    try (Child driver =
        viaLauncher(folder.resolve("vortex.conf"), "store", "--jar", "vortex.jar")) {
      driver.finish().output();
    }
    DocumentedExample.assertSpins(folder.resolve("store"));
    // A heading has unit length, to single precision.
    assertThat(DocumentedExample.atStart(folder.resolve("store"), "unit"))
        .isCloseTo(1, within(1e-5));
  }

  @Test
  void aStoreThatExecutorsDoNotShareIsFoundOutBeforeAnySimulating() throws Exception {
    // This path names a different folder in each process, as /tmp does on different machines.
    try (Child driver = viaLauncher(conf(0.1, 1), "/proc/self/cwd/store")) {
      Reply reply = driver.finish();
      assertThat(reply.status()).isOne();
      assertThat(reply.err()).contains("does not see the store").doesNotContain("\tat ");
    }
    for (Path place : List.of(folder, cluster)) {
      try (Stream<Path> files = Files.walk(place)) {
        assertThat(files).noneMatch(file -> file.toString().endsWith(".parquet"));
      }
    }
  }
}
