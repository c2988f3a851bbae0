package org.topoflock.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.topoflock.internal.store.TinyRuns.read;
import static org.topoflock.internal.store.TinyRuns.run;
import static org.topoflock.internal.store.TinyRuns.runs;
import static org.topoflock.internal.store.TinyRuns.samplesOf;
import static org.topoflock.internal.sweep.Driver.REFERENCE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.spark.TaskContext;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Status;
import org.topoflock.internal.store.TinyRuns;
import org.topoflock.internal.store.files.StoreException;
import org.topoflock.internal.store.records.FailedRuns.Failure;
import org.topoflock.internal.store.records.Heartbeats.Heartbeat;
import org.topoflock.internal.sweep.settings.SweepSettings;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.simulation.Simulation;

@Timeout(180)
@Tag("slow")
@Tag("spark")
class SweepTest {
  /** Static, for the tasks to reach. */
  private static Driver driver;

  private static Thread sweeping;

  @TempDir Path folder;

  @BeforeEach
  void createStore() {
    driver = new Driver(folder);
  }

  private static void assertStored(List<Run> runs) {
    runs.forEach(run -> assertThat(read(driver.store, run).samples()).isEqualTo(samplesOf(run)));
  }

  private Path fileOf(Run run) {
    return folder.resolve("runs/" + run.id() + ".parquet");
  }

  @Test
  void onlyWhatIsMissingIsSimulated() throws IOException {
    assertThat(driver.sweep(runs(0.2, 3)).simulated()).isEqualTo(3);
    assertThat(driver.sweep(runs(0.2, 3)).simulated()).isZero();
    assertThat(driver.sweep(runs(0.2, 5)).simulated()).as("more seeds").isEqualTo(2);
    assertThat(driver.sweep(runs(0.4, 5)).simulated()).as("a longer duration").isEqualTo(5);
    byte[] before = Files.readAllBytes(fileOf(run(0.4, 1)));
    assertThat(driver.sweep(runs(0.1, 2)).simulated()).as("less of both").isZero();

    assertStored(runs(0.4, 5));
    assertThat(fileOf(run(0.4, 1))).hasBinaryContent(before);
    assertThat(folder.resolve("runs").toFile().list()).hasSize(5);
    assertThat(driver.warnings).isEmpty();
    assertThat(driver.notes).contains("Using " + TinyRuns.DEVICE + ", because it was asked for.");
  }

  @Test
  void roundsAddToOnePlan() {
    Sweep sweep = driver.begin(REFERENCE);
    assertThat(sweep.simulate(runs(0.1, 2)).simulated()).isEqualTo(2);
    assertThat(sweep.simulate(List.of(run(0.1, 2), run(0.1, 3))).simulated()).isOne();

    assertThat(driver.store.plans().runs("plan")).isEqualTo(runs(0.1, 3));
  }

  @Test
  void damagedFilesAreNamedAndTheirRunsSimulatedAgain() throws IOException {
    List<Run> runs = runs(0.2, 3);
    driver.sweep(runs);
    Files.write(fileOf(runs.get(0)), Arrays.copyOf(Files.readAllBytes(fileOf(runs.get(0))), 999));
    byte[] holed = Files.readAllBytes(fileOf(runs.get(1)));
    Arrays.fill(holed, 2000, 2500, (byte) 0);
    Files.write(fileOf(runs.get(1)), holed);
    Path foreign = Files.writeString(folder.resolve("runs/notes.txt"), "mine");

    assertThat(driver.sweep(runs).simulated()).isEqualTo(2);

    assertThat(String.join("\n", driver.warnings))
        .contains(runs.get(0).id() + ".parquet is truncated", "notes.txt is not Parquet")
        .contains(runs.get(1).id() + ".parquet is damaged")
        .hasLineCount(3);
    assertStored(runs);
    assertThat(foreign).hasContent("mine");
  }

  @Test
  void failuresAreRecordedWhileTheOthersGoOnAndAreRetriedNextTime() {
    List<Run> runs = new ArrayList<>(runs(0.2, 6));
    Run huge = new Run(TinyRuns.point(0.2).toBuilder().set(Parameter.PARTICLES, 2e8).build(), 1);
    runs.add(huge);
    SweepSettings faulty =
        Driver.with(
            REFERENCE,
            (run, simulation) -> {
              if (run.seed() == 2) {
                throw new ArithmeticException("a non-finite value");
              } else if (run.seed() == 3) {
                throw new LinkageError("a crash that the task cannot record");
              }
            });

    assertThat(driver.sweep(runs, faulty).failed())
        .containsExactlyInAnyOrder(runs.get(1), runs.get(2), huge);
    assertThat(Status.of(driver.store).done()).isEqualTo(4);
    assertThat(driver.store.failures().list())
        .extracting(Failure::reason)
        .satisfiesExactlyInAnyOrder(
            reason -> assertThat(reason).isEqualTo("a non-finite value"),
            reason -> assertThat(reason).contains("a crash that the task cannot record"),
            reason -> assertThat(reason).startsWith("too large for the memory"));

    assertThat(driver.sweep(runs)).isEqualTo(new Sweep.Result(2, List.of(huge)));
    assertStored(runs(0.2, 6));
    assertThat(folder.resolve("failures").toFile().list()).containsExactly(huge.id() + ".csv");
  }

  @Test
  void aStoreThatCannotBeWrittenEndsTheSweepWithoutBlamingARun() throws IOException {
    Sweep sweep = driver.begin(REFERENCE);
    Files.createFile(folder.resolve("runs"));

    assertThatThrownBy(() -> sweep.simulate(runs(0.1, 1))).isInstanceOf(StoreException.class);
    assertThat(folder.resolve("failures")).doesNotExist();
  }

  @Test
  void particlesFromAFileReachTheTaskThroughTheStore() {
    Particles particles =
        Particles.of(new double[] {0.1, 0.2, 0.3, 0.6, 0, 0.8, 0, 0.2, 0.2, 0.3, 0, 0, 0, 1});
    Parameters point = TinyRuns.point(0.2).toBuilder().initial(particles).build();
    driver.store.initialParticles().add(particles);

    driver.sweep(List.of(new Run(point, 1)));

    try (Simulation expected = Simulation.start(point, 1, TinyRuns.DEVICE, particles)) {
      assertThat(read(driver.store, new Run(point, 1)).samples()).isEqualTo(expected.run());
    }
  }

  @Test
  void aRunThatStoppedEarlyIsFinishedOnlyWhileThereIsAStopRule() {
    SweepSettings stopping = REFERENCE.withStopRule((point, samples) -> samples.size() >= 3);
    Run run = run(0.5, 1);

    driver.sweep(List.of(run), stopping);
    assertThat(read(driver.store, run).samples()).isEqualTo(samplesOf(run).subList(0, 3));
    assertThat(read(driver.store, run).header().stoppedEarly()).isTrue();
    assertThat(driver.sweep(List.of(run(0.9, 1)), stopping).simulated()).isZero();

    assertThat(driver.sweep(List.of(run)).simulated()).isOne();
    assertStored(List.of(run));

    assertThat(driver.sweep(List.of(run(0.9, 1)), stopping).simulated())
        .as("still finished")
        .isZero();
  }

  @Test
  void twoSweepsAtOnceLeaveEachRunOnce() {
    List<Run> runs = runs(0.2, 20);
    Driver other = new Driver(folder);

    CompletableFuture<Sweep.Result> second = CompletableFuture.supplyAsync(() -> other.sweep(runs));
    assertThat(driver.sweep(runs).failed()).isEmpty();
    assertThat(second.join().failed()).isEmpty();

    assertStored(runs);
    assertThat(folder.resolve("runs").toFile().list()).hasSize(20);
  }

  @Test
  void aRunThatAnotherSweepIsWorkingOnIsWaitedFor() {
    List<Run> runs = runs(0.2, 3);
    driver.store.heartbeats().record(Heartbeat.now(runs.get(0), 0.1, "another"));

    CompletableFuture<Sweep.Result> result =
        CompletableFuture.supplyAsync(() -> driver.sweep(runs));
    Driver.await(() -> driver.notes.stream().anyMatch(note -> note.contains("another sweep")));
    driver.store.runs().publish(TinyRuns.finished(runs.get(0)));
    driver.store.heartbeats().clear(runs.get(0));

    assertThat(result.join().simulated()).isEqualTo(2);
    assertStored(runs);
  }

  @Test
  void anInterruptedSweepSaysSoAndLeavesSparkFitForTheNext() {
    sweeping = Thread.currentThread();
    SweepSettings interrupting =
        Driver.with(
            REFERENCE,
            (run, simulation) -> {
              if (simulation.time() == 0) {
                sweeping.interrupt();
                Driver.await(TaskContext.get()::isInterrupted);
              }
            });

    assertThatThrownBy(() -> driver.sweep(runs(0.2, 1), interrupting))
        .hasMessage("The sweep was interrupted");
    assertThat(Thread.interrupted()).isTrue();

    assertThat(driver.sweep(runs(0.2, 2)).failed()).isEmpty();
    assertStored(runs(0.2, 2));
  }

  @Test
  void progressMovesDuringARun() {
    SweepSettings pausing =
        Driver.with(
            REFERENCE,
            (run, simulation) -> {
              if (simulation.time() == 0.3) {
                Driver.await(() -> driver.progress.stream().anyMatch(now -> now.share() > 0.4));
              }
            });

    driver.sweep(runs(0.4, 1), pausing);

    assertThat(driver.progress).anyMatch(now -> now.done() == 0 && now.share() > 0.4);
    assertThat(driver.progress).filteredOn(Progress::isOver).hasSize(1);
  }
}
