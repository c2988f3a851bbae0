package org.topoflock.internal.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.internal.cli.CommandRunner.Reply;
import org.topoflock.internal.store.Store;
import org.topoflock.testing.MockGpu;

@Timeout(900)
@Tag("spark")
@Tag("process")
class SlurmIT {
  private static final String QUICK = "--spark-conf=spark.executor.extraJavaOptions=";

  private static Slurm slurm;

  @TempDir Path temporary;
  private final Map<String, String> environment = new HashMap<>(slurm.environment());
  private String engine = "simd";
  private Path folder;
  private GatedSweep sweep;
  private Store store;

  @BeforeAll
  @Timeout(300)
  static void startSlurm(@TempDir Path cluster) throws Exception {
    slurm = new Slurm(cluster);
  }

  @AfterAll
  static void stopSlurm() {
    if (slurm != null) {
      slurm.close();
    }
  }

  @BeforeEach
  void writeTheSweep() throws IOException {
    folder = Files.createDirectory(temporary.resolve("it's mine"));
    sweep = GatedSweep.in(folder);
    store = Store.create(folder.resolve("results/a").toString());
  }

  @AfterEach
  void freeTheNodes() {
    slurm.run("scancel", "--me");
  }

  @Test
  void aSweepOnTwoNodesOutlastsItsTimeLimitADeadExecutorAndPreemption() throws Exception {
    // A site's defaults, each of which would undo a line of the job's script.
    environment.putAll(
        Map.of(
            "SBATCH_SIGNAL",
            "B:KILL@600",
            "SBATCH_NO_REQUEUE",
            "1",
            "SBATCH_OPEN_MODE",
            "truncate"));
    Slurm.Job job =
        submit(
            QUICK + Child.QUICK_JVM, "--", "-N", "2", "--mem-per-cpu=2000", "--gres=gpu:1", "-t60");
    job.await(() -> sweep.isPast(store, 0));
    assertThat(executors()).hasSize(2);
    assertClosedToOthers(job);
    assertThat(executors())
        .allSatisfy(pid -> assertThat(words(pid, "environ")).contains("CUDA_VISIBLE_DEVICES=0"))
        .as("60% of the memory beside the driver, and otherwise 75%")
        .map(pid -> words(pid, "cmdline").stream().filter(w -> w.startsWith("-Xmx")).toList())
        .containsExactlyInAnyOrder(List.of("-Xmx1200m"), List.of("-Xmx1500m"));

    // The warning is due three minutes before the limit, so now, and Slurm sends it within 30 s.
    job.update("TimeLimit=3");
    job.awaitRequeue(1);
    assertThat(job.log()).contains("The time limit is near");
    double atTheLimit = sweep.savedTime(store);
    assertThat(atTheLimit).isPositive();

    // Slurm would keep a job that was queued again waiting for two minutes.
    job.update("TimeLimit=60", "StartTime=now+2");
    job.await(() -> executors().size() == 2 && store.heartbeats().read().size() == 2);
    ProcessHandle.of(executors().get(0)).orElseThrow().destroyForcibly();
    job.await(() -> job.log().contains("ended with status 137"));
    job.await(() -> sweep.isPast(store, atTheLimit));

    slurm.run("sbatch", "--partition=urgent", "-N2", "--exclusive", "-o/dev/null", "--wrap=true");
    job.awaitRequeue(2);
    assertThat(sweep.savedTime(store)).as(job::log).isGreaterThan(atTheLimit);

    sweep.release();
    job.update("StartTime=now+2");
    assertThat(job.finish()).as(job::log).isEqualTo("COMPLETED");
    assertThat(job.log())
        .contains("attempt 1", "attempt 3", "Tables of the whole store")
        .contains("2 GPUs did no work (1 GPU on n1; 1 GPU on n2), because --engine simd uses none")
        .doesNotContain("SBATCH_");
    sweep.assertEqualToEmbedded(store);
    assertThat(slurm.scratch()).isEmptyDirectory();
  }

  @Test
  void aJobWhoseExecutorsKeepDyingEndsAndSaysSo() throws Exception {
    Slurm.Job job = submit(QUICK + "-Xss1k", "--", "--nodes=2", "--mem=0", "--time=60");

    assertThat(job.finish()).as(job::log).isEqualTo("FAILED");
    assertThat(job.log())
        .contains("giving up on n1", "giving up on n2", "the executors have ended on every node")
        .doesNotContain("unbound", "\tat ");
    assertThat(slurm.scratch()).isEmptyDirectory();
  }

  @Test
  void aJobOnOneNodeSavesItselfWhenCancelledAndStaysCancelled() throws Exception {
    Slurm.Job job = submit("--", "--cpus-per-task=2", "--mem=0", "--comment=a \"b\" #c");
    job.await(() -> store.heartbeats().read().size() == 2 && sweep.isPast(store, 0));

    slurm.run("scancel", job.id);

    assertThat(job.finish()).as(job::log).isEqualTo("CANCELLED");
    assertThat(sweep.savedTime(store)).as(job::log).isPositive();
    assertThat(job.get("Restarts")).isEqualTo("0");
    assertThat(slurm.scratch()).isEmptyDirectory();
  }

  /** Each node's OpenCL shows all its three GPUs, as where no control group hides the others. */
  @ParameterizedTest
  @CsvSource({
    "--ntasks-per-node=2 --gpus-per-task=1, 4",
    "--gpus=5, 5",
    "--gpus-per-node=2, 4",
    "--gres=gpu:1 --exclusive, 6",
    "--gpus=2 --exclusive, 6"
  })
  @Tag("opencl")
  void everyGpuOfAJobGetsWorkAndNoOtherDoes(String request, int gpus) throws Exception {
    Slurm.Job job = submitToGpus(3, "--nodes=2 " + request);

    assertThat(job.finish()).as(job::log).isEqualTo("COMPLETED");
    assertThat(job.log())
        .contains("  " + gpus + " GPUs made")
        .doesNotContainPattern(CommandRunner.WARNING_NOT_OF_PHYSICS);
  }

  @Test
  @Tag("opencl")
  void aGrantedGpuThatOpenClDoesNotShowIsNamedAtTheStartAndAtTheEnd() throws Exception {
    Slurm.Job job = submitToGpus(1, "--ntasks=2 --nodes=1 --gpus-per-task=1");

    assertThat(job.finish()).as(job::log).isEqualTo("COMPLETED");
    assertThat(job.log())
        .containsSubsequence(
            "will leave 1 of its 2 GPUs idle, because OpenCL shows only 1",
            "  1 GPU made",
            "1 GPU did no work (1 GPU on n",
            "because OpenCL shows only 1");
  }

  @Test
  void aScriptSubmittedByHandCanQueueItselfAgainWhateverTheSiteSets() throws Exception {
    environment.putAll(
        Map.of(
            "TOPOFLOCK_HOME",
            "" + Child.SUBMIT.getParent(),
            "SBATCH_NO_REQUEUE",
            "1",
            "SBATCH_SIGNAL",
            "USR2@60"));
    String id =
        Child.run(
                folder,
                environment,
                "sbatch",
                "--parsable",
                "-N1",
                "-c1",
                "--mem=0",
                Child.SUBMIT.resolve("cluster/slurm.sbatch"),
                GatedSweep.CONF,
                "--out=a",
                "--jar=" + GatedSweep.JAR)
            .output()
            .strip();
    Slurm.Job job = slurm.new Job(id, folder.resolve("slurm-" + id + ".out"));

    job.await(() -> job.log().contains("env -u SBATCH_SIGNAL"));
    assertThat(job.get("Requeue")).isEqualTo("1");
  }

  private Slurm.Job submitToGpus(int shown, String request) throws Exception {
    Files.writeString(folder.resolve(GatedSweep.CONF), CommandRunner.SMALL + "seeds = 24");
    environment.putAll(MockGpu.environment(temporary, shown));
    environment.put("MOCK_VENDOR", "0x10DE");
    engine = "auto";
    List<String> options = new ArrayList<>(List.of(QUICK + Child.QUICK_JVM, "--no-analysis", "--"));
    options.addAll(List.of(request.split(" ", -1)));
    return submit(options.toArray(String[]::new));
  }

  @Test
  void sbatchsRefusalIsPassedOn() throws Exception {
    assertThat(topoflock("--", "--partition=none").refusal())
        .contains("invalid partition specified: none", "sbatch refused the job");
  }

  private Reply topoflock(String... more) throws IOException, InterruptedException {
    List<Object> command = new ArrayList<>(List.of(Child.LAUNCHER, "sweep", GatedSweep.CONF));
    command.addAll(List.of("--jar", GatedSweep.JAR, "--engine", engine, "--slurm"));
    command.addAll(List.of(more));
    return Child.run(folder, environment, command.toArray());
  }

  private Slurm.Job submit(String... more) throws IOException, InterruptedException {
    String said = topoflock(more).output();
    String id = said.lines().findFirst().orElseThrow().replace("Submitted batch job ", "");
    assertThat(said).contains("squeue --job " + id, "/slurm-" + id + ".out'", "status results/a");
    return slurm.new Job(id, folder.resolve("slurm-" + id + ".out"));
  }

  /** The tests have processes of their own, so these can only be the job's. */
  private static List<Long> executors() {
    return ProcessHandle.allProcesses()
        .map(ProcessHandle::pid)
        .filter(pid -> words(pid, "cmdline").stream().anyMatch(w -> w.endsWith("ExecutorBackend")))
        .toList();
  }

  private void assertClosedToOthers(Slurm.Job job) throws Exception {
    List<String> command = words(executors().get(0), "cmdline");
    String secret =
        words(executors().get(0), "environ").stream()
            .filter(variable -> variable.startsWith("_SPARK_AUTH_SECRET="))
            .findAny()
            .orElseThrow()
            .split("=", -1)[1];
    assertThat(secret).hasSize(64);
    assertThat(ProcessHandle.allProcesses().flatMap(each -> words(each.pid(), "cmdline").stream()))
        .noneMatch(word -> word.contains(secret));
    try (Stream<Path> files = Files.walk(folder)) {
      assertThat(files.filter(file -> file.toString().matches(".*\\.(log|out|conf|properties)")))
          .isNotEmpty()
          .noneMatch(file -> Child.read(file).contains(secret));
    }
    assertThat(slurm.run("ss", "--listening", "--tcp", "--processes").lines())
        .as("the driver's two ports and one for each executor, so no web page")
        .filteredOn(line -> line.contains("\"java\""))
        .hasSize(4);

    String driver = command.get(command.indexOf("--driver-url") + 1);
    Reply withoutTheSecret =
        Child.run(
            temporary,
            Map.of(),
            Child.LAUNCHER,
            "slurm-executor",
            "--driver-url",
            driver,
            "--app-id",
            "slurm-" + job.id,
            "--cores",
            1,
            "--executor-id",
            99);
    assertThat(withoutTheSecret.status()).isNotZero();
    assertThat(withoutTheSecret.err()).contains("Expected SaslMessage");
  }

  private static List<String> words(long pid, String file) {
    try {
      return List.of(Files.readString(Path.of("/proc/" + pid, file), ISO_8859_1).split("\0", -1));
    } catch (IOException ended) {
      return List.of();
    }
  }
}
