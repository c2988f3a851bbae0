package org.topoflock.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.topoflock.internal.store.TinyRuns.read;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.extension.Observer;
import org.topoflock.internal.snapshot.Recorder;
import org.topoflock.internal.snapshot.SnapshotSettings;
import org.topoflock.internal.store.Checkpoints.Saved;
import org.topoflock.internal.store.Merge;
import org.topoflock.internal.store.Status;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.internal.store.runs.ObservationFiles;
import org.topoflock.internal.store.runs.Release;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.sweep.settings.CheckpointSettings;
import org.topoflock.internal.sweep.settings.SweepSettings;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Arithmetic;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

/**
 * Every release must open the store that simd wrote in release 0.1.0. Never write it again. Its
 * checkpoints are at step 1050, between two samples, and hold the particles of step 1000.
 */
@Tag("spark")
class LegacyRunsTest {
  private static final double END = 0.2625;

  // The seeds, by what the store has of them.
  private static final long WITH_FINAL_STATE = 1;
  private static final long WITHOUT_FINAL_STATE = 2;
  private static final long UNFINISHED = 3;

  private static final SweepSettings SIMD = SweepSettings.on(EngineKind.SIMD);
  private static final SweepSettings OBSERVING = SIMD.withObservables(List.of("density"));
  private static final SweepSettings KEEPING =
      SIMD.withCheckpoint(new CheckpointSettings(Duration.ofHours(1), true))
          .withWatcher(new Recorder(new SnapshotSettings(0.2, 5)));
  private static final List<Double> TIMES = new CopyOnWriteArrayList<>();

  @TempDir Path root;
  private Driver driver;

  @BeforeEach
  void openACopy() throws IOException, URISyntaxException {
    driver = copy("store");
  }

  @Test
  void itOpensAndMergesWhole() {
    assertThat(Status.of(driver.store).done()).isEqualTo(2);
    Driver merged = new Driver(root.resolve("merged"));

    assertThat(new Merge(merged.store, driver.store, merged::warn).run().complete()).isTrue();

    List<Run> finished = List.of(run(END, WITH_FINAL_STATE), run(END, WITHOUT_FINAL_STATE));
    assertThat(merged.sweep(finished, SIMD).simulated()).isZero();
    assertThat(merged.warnings).isEmpty();
    assertHasAllOldFiles(merged.store, WITH_FINAL_STATE);
    assertHasAllOldFiles(merged.store, UNFINISHED);
    assertThat(read(merged.store, finished.get(0)).provenance().arithmetic())
        .isEqualTo(Arithmetic.LEGACY);
  }

  @Test
  void aCheckpointGoesOnAsMixed() {
    Run run = run(0.3, UNFINISHED);

    assertThat(startOf(run, SIMD)).isEqualTo(END);

    StoredRun stored = read(driver.store, run);
    assertThat(stored.provenance().arithmetic()).isEqualTo(Arithmetic.MIXED);
    assertThat(stored.provenance().programVersion()).isEqualTo("0.1.0 then " + Release.VERSION);
    // Release 0.1.0 printed these for the unbroken run. The last is after 200 portable steps, whose
    // rounding is of order 1e-7. One jump more or less would change it by about 1e-3.
    List<Double> gops = stored.samples().stream().map(Sample::gop).toList();
    assertThat(gops).startsWith(0.4488021827145933, 0.4396427958984731, 0.432977553528953);
    assertThat(gops.get(3)).isCloseTo(0.45034763006655687, within(1e-6));
    assertThat(driver.warnings).singleElement().asString().contains("0.1.0", "mixed");
    assertHasAllOldFiles(setAside(), UNFINISHED);
  }

  @Test
  void aMixedRunGoesOnFromItsOwnCheckpointWhateverTheEngine() throws Exception {
    Run run = run(0.5, UNFINISHED);
    driver.sweep(List.of(run(0.35, UNFINISHED)), KEEPING);
    Driver unbroken = copy("unbroken");
    unbroken.sweep(List.of(run), SIMD);

    assertThat(startOf(run, Driver.REFERENCE)).isEqualTo(0.35);

    assertThat(read(driver.store, run).provenance().arithmetic()).isEqualTo(Arithmetic.MIXED);
    assertThat(read(driver.store, run).samples()).isEqualTo(read(unbroken.store, run).samples());
  }

  @Test
  void aLongerDurationGoesOnFromAFinalStateAndSetsTheOldRunAside() {
    Run run = run(0.5, WITH_FINAL_STATE);
    StoredRun old = read(driver.store, run);
    measureWithAnotherVersion(run);

    driver.sweep(List.of(run), KEEPING);

    StoredRun longer = read(driver.store, run);
    assertThat(longer.provenance().arithmetic()).isEqualTo(Arithmetic.MIXED);
    assertThat(longer.samples().subList(0, 3)).isEqualTo(old.samples().subList(0, 3));
    assertThat(driver.store.snapshots(run.id()).steps()).containsExactly(1600L, 2000L);
    assertThat(driver.store.checkpoints().within(run))
        .extracting(Saved::step)
        .containsExactly(2000L);
    assertThat(driver.store.observations().names()).containsExactly("density");
    assertThat(driver.warnings.get(0)).contains("1 stored run", "0.1.0", "set-aside/");
    assertThat(read(setAside(), run)).isEqualTo(old);
    assertThat(setAside().observations().names()).containsExactly("density");
    assertHasAllOldFiles(setAside(), WITH_FINAL_STATE);
  }

  @Test
  void aLongerDurationWithoutAFinalStateStartsAgainAndSetsTheOldRunAside() {
    Run run = run(0.3, WITHOUT_FINAL_STATE);
    StoredRun old = read(driver.store, run);

    driver.sweep(List.of(run), SIMD);

    StoredRun longer = read(driver.store, run);
    assertThat(longer.provenance().arithmetic()).isEqualTo(Arithmetic.PORTABLE);
    try (Simulation portable =
        Simulation.start(run.parameters(), run.seed(), Device.choose(EngineKind.SIMD))) {
      assertThat(longer.samples()).isEqualTo(portable.run());
    }
    assertThat(driver.warnings).singleElement().asString().contains("0.1.0", "set-aside/");
    assertThat(read(setAside(), run)).isEqualTo(old);
    assertThat(setAside().snapshots(run.id()).steps()).hasSize(3);
  }

  @Test
  void anEarlyStopWaitsUntilTheMixedRunIsTheLonger() {
    Run run = run(0.5, WITH_FINAL_STATE);

    driver.sweep(List.of(run), SIMD.withStopRule((any, samples) -> true));

    assertThat(read(driver.store, run).header().covers(run.parameters(), true)).isTrue();
  }

  @Test
  void aNewObservableIsRefusedAtOnce() throws IOException {
    List<Run> runs = List.of(run(END, WITH_FINAL_STATE), run(END, UNFINISHED));
    driver.sweep(runs, SIMD);
    List<StoredRun> before = runs.stream().map(run -> read(driver.store, run)).toList();
    driver.warnings.clear();
    TIMES.clear();

    Sweep.Result result = driver.sweep(runs, timed(OBSERVING));

    assertThat(result.failed()).containsExactlyInAnyOrderElementsOf(runs);
    assertThat(TIMES).as("nothing is simulated").isEmpty();
    assertThat(driver.warnings).hasSize(4).allMatch(each -> each.contains("needs release 0.2.0"));
    assertThat(driver.warnings.subList(0, 2)).allMatch(each -> each.contains("stays as it is"));
    assertThat(runs.stream().map(run -> read(driver.store, run))).isEqualTo(before);
    assertHasAllOldFiles(driver.store, WITH_FINAL_STATE);
    assertThat(Files.exists(root.resolve("store/observables"))).isFalse();
  }

  /** Release 0.2.0 recorded no class, so what it measured is always of another version. */
  @ParameterizedTest
  @ValueSource(longs = {WITH_FINAL_STATE, UNFINISHED})
  void valuesOfAnotherVersionStayIfTheyCannotBeMeasuredAgain(long seed) throws IOException {
    Run run = run(END, seed);
    driver.sweep(List.of(run), SIMD);
    Path values = measureWithAnotherVersion(run);
    byte[] before = Files.readAllBytes(values);
    driver.warnings.clear();

    assertThat(driver.sweep(List.of(run, run(END, 9)), OBSERVING).failed()).isEmpty();

    assertThat(values).hasBinaryContent(before);
    assertThat(driver.warnings).singleElement().asString().contains("density of 1 run stays");
    assertThat(driver.sweep(List.of(run, run(END, 9)), OBSERVING).simulated()).isZero();
  }

  @Test
  void suchValuesStayWhenTheyEndBeforeTheMixedRun() throws IOException {
    Path values = measureWithAnotherVersion(run(END, WITH_FINAL_STATE));
    byte[] before = Files.readAllBytes(values);
    Run longer = run(0.5, WITH_FINAL_STATE);
    driver.sweep(List.of(longer), SIMD);

    assertThat(driver.sweep(List.of(longer), OBSERVING).failed()).containsExactly(longer);

    assertThat(values).hasBinaryContent(before);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aMergeJoinsSuchValuesWithThoseOfThePresentVersion(boolean intoTheOldStore) {
    measureWithAnotherVersion(run(END, WITH_FINAL_STATE));
    Driver present = new Driver(root.resolve("present"));
    present.sweep(List.of(run(END, 9)), OBSERVING);
    Store target = intoTheOldStore ? driver.store : present.store;
    Store source = intoTheOldStore ? present.store : driver.store;

    assertThat(new Merge(target, source, driver::warn).run().complete()).isTrue();

    assertThat(target.observations().runIds("density")).hasSize(2);
  }

  @Test
  void aMergeKeepsALegacyRunAndItsMixedExtensionApart() throws Exception {
    Run run = run(0.5, WITH_FINAL_STATE);
    StoredRun old = read(driver.store, run);
    Driver other = copy("other");
    other.sweep(List.of(run), KEEPING);

    assertThat(new Merge(driver.store, other.store, driver::warn).run().complete()).isFalse();

    assertThat(driver.warnings).singleElement().asString().contains(run.id(), "mixed", "left out");
    assertThat(read(driver.store, run)).isEqualTo(old);
    assertHasAllOldFiles(driver.store, WITH_FINAL_STATE);
  }

  /** Nothing shows from which checkpoint the files of an unfinished mixed run began. */
  @Test
  void aMergeNeverJoinsTheFilesOfTwoMixedAttempts() throws Exception {
    Run run = run(0.5, UNFINISHED);
    Driver finished = copy("finished");
    finished.sweep(List.of(run(0.3, UNFINISHED)), SIMD);
    driver.sweep(List.of(run), KEEPING);
    Files.delete(root.resolve("store/runs/" + run.id() + ".parquet"));

    assertThat(new Merge(finished.store, driver.store, finished::warn).run().complete()).isFalse();
    assertThat(finished.store.snapshots(run.id()).steps()).isEmpty();

    Store empty = Store.create(root.resolve("empty").toString());
    for (int again = 0; again < 2; again++) {
      assertThat(new Merge(empty, driver.store, driver::warn).run().complete()).isTrue();
    }
    assertThat(empty.snapshots(run.id()).steps()).contains(1600L, 2000L);
    new Merge(empty, finished.store, driver::warn).run();
    assertThat(empty.snapshots(run.id()).steps()).isEmpty();
  }

  private static Run run(double duration, long seed) {
    return new Run(
        Parameters.builder()
            .set(Parameter.PARTICLES, 200)
            .set(Parameter.RADIUS, 0.2)
            .set(Parameter.SLICES, 10)
            .set(Parameter.DURATION, duration)
            .build(),
        seed);
  }

  private Path measureWithAnotherVersion(Run run) {
    StoredRun stored = read(driver.store, run);
    List<double[]> rows =
        stored.samples().stream().map(sample -> Observation.row(sample, new double[] {1})).toList();
    Observation.Definition other =
        new Observation.Definition(Observer.named("density").columns(), "other");
    driver
        .store
        .trajectory(run.id())
        .publish(stored, List.of(new Observation("density", other, rows)));
    return root.resolve("store").resolve(ObservationFiles.pathOf("density", run.id()));
  }

  private static SweepSettings timed(SweepSettings settings) {
    return Driver.with(settings, (any, now) -> TIMES.add(now.time()));
  }

  /** Sweeps one run, and returns the time from which it went on. */
  private double startOf(Run run, SweepSettings settings) {
    TIMES.clear();
    driver.sweep(List.of(run), timed(settings));
    return TIMES.get(0);
  }

  private static void assertHasAllOldFiles(Store store, long seed) {
    Run run = run(END, seed);
    assertThat(store.snapshots(run.id()).steps()).containsExactly(0L, 800L, 1050L);
    assertThat(store.checkpoints().within(run)).extracting(Saved::lineage).containsExactly("simd");
  }

  private Store setAside() {
    File[] stores = root.resolve("store/set-aside").toFile().listFiles();
    assertThat(stores).hasSize(1);
    return Store.open(stores[0].toString());
  }

  private Driver copy(String name) throws IOException, URISyntaxException {
    File fixture = new File(LegacyRunsTest.class.getResource("release-0.1.0").toURI());
    FileUtils.copyDirectory(fixture, root.resolve(name).toFile());
    return new Driver(root.resolve(name));
  }
}
