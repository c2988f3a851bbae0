package org.topoflock.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.observables.DensityContrast;
import org.topoflock.internal.store.Status;
import org.topoflock.internal.store.TinyRuns;
import org.topoflock.internal.store.records.FailedRuns.Failure;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.sweep.settings.CheckpointSettings;
import org.topoflock.internal.sweep.settings.SweepSettings;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

@Timeout(180)
@Tag("spark")
class ObservablesTest {
  private static final Run RUN = TinyRuns.run(0.5, 1);
  private static final SweepSettings OBSERVING =
      Driver.REFERENCE.withObservables(List.of("density"));
  private static final List<Double> TIMES = new CopyOnWriteArrayList<>();

  @TempDir Path folder;
  private Driver driver;

  @BeforeEach
  void createStore() {
    driver = new Driver(folder);
  }

  @Test
  void storedRunsAreRepeatedToAddOneAndKeepAllTheyHad() throws IOException {
    SweepSettings keeping =
        Driver.REFERENCE.withCheckpoint(new CheckpointSettings(Duration.ofHours(1), true));
    driver.sweep(List.of(RUN), keeping);
    Path file = folder.resolve("runs/" + RUN.id() + ".parquet");
    byte[] before = Files.readAllBytes(file);
    SweepSettings otherEngine =
        SweepSettings.on(EngineKind.SIMD).withObservables(List.of("density"));
    assertThat(driver.sweep(List.of(TinyRuns.run(0.2, 1)), otherEngine).simulated()).isOne();
    assertThat(file).hasBinaryContent(before);
    assertThat(driver.store.checkpoints().within(RUN)).hasSize(1);
    assertMeasured(RUN);
    assertThat(driver.sweep(List.of(RUN), OBSERVING).simulated()).isZero();

    assertThat(startOf(TinyRuns.run(0.8, 1), OBSERVING))
        .as("a longer run goes on from the kept state")
        .isEqualTo(0.5);
    assertMeasured(TinyRuns.run(0.8, 1));
    assertThat(folder.resolve("set-aside")).doesNotExist();
  }

  @Test
  void aRunThatWasExtendedWithoutItLacksItOnlyForALongerSweep() {
    driver.sweep(List.of(RUN), OBSERVING);
    driver.sweep(List.of(TinyRuns.run(0.8, 1)), Driver.REFERENCE);

    assertThat(driver.sweep(List.of(RUN), OBSERVING).simulated()).isZero();
    assertThat(driver.sweep(List.of(TinyRuns.run(0.8, 1)), OBSERVING).simulated()).isOne();
    assertMeasured(TinyRuns.run(0.8, 1));
  }

  @Test
  void aRunThatDoesNotRepeatFailsAndStaysAsItWas() {
    StoredRun other =
        new StoredRun(RUN, TinyRuns.provenance(), TinyRuns.samplesOf(TinyRuns.run(0.5, 2)));
    driver.store.runs().publish(other);
    assertThat(driver.sweep(List.of(RUN), OBSERVING).failed()).containsExactly(RUN);
    assertThat(Status.of(driver.store).failed())
        .singleElement()
        .extracting(Failure::reason)
        .asString()
        .contains("departs at t = 0.0");
    assertThat(TinyRuns.read(driver.store, RUN)).isEqualTo(other);
    assertThat(folder.resolve("observables")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anInterruptedRunKeepsItsValuesOrStartsAgain(boolean observedFromTheStart) {
    CheckpointSettings eager = new CheckpointSettings(Duration.ZERO, false);
    driver.sweep(
        List.of(RUN),
        Driver.with(
            (observedFromTheStart ? OBSERVING : Driver.REFERENCE).withCheckpoint(eager),
            (run, simulation) -> {
              if (simulation.time() > 0.3) {
                throw new IllegalStateException("the device was lost");
              }
            }));
    assertThat(startOf(RUN, OBSERVING)).isEqualTo(observedFromTheStart ? 0.3 : 0);
    assertMeasured(RUN);
    assertThat(folder.resolve("checkpoints")).isEmptyDirectory();
  }

  private double startOf(Run run, SweepSettings settings) {
    TIMES.clear();
    driver.sweep(List.of(run), Driver.with(settings, (any, now) -> TIMES.add(now.time())));
    return TIMES.get(0);
  }

  private void assertMeasured(Run run) {
    List<double[]> rows =
        driver.store.observations().read("density", run.id()).orElseThrow().rows();
    try (Simulation simulation = Simulation.start(run.parameters(), run.seed(), TinyRuns.DEVICE)) {
      for (double[] row : rows) {
        simulation.advanceTo(row[0]);
        assertThat(row[Observation.KEYS])
            .isEqualTo(
                new DensityContrast()
                    .measure(run.parameters(), simulation.samples().get(0), simulation.particles())[
                    0]);
      }
      assertThat(rows).hasSameSizeAs(simulation.run());
    }
  }
}
