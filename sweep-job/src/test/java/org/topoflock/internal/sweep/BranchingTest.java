package org.topoflock.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.store.TinyRuns.DEVICE;
import static org.topoflock.internal.store.TinyRuns.read;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.branch.ParentStates;
import org.topoflock.internal.design.Moment;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.snapshot.Recorder;
import org.topoflock.internal.snapshot.SnapshotSettings;
import org.topoflock.internal.store.Merge;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.TinyRuns;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.sweep.settings.CheckpointSettings;
import org.topoflock.internal.sweep.settings.SweepSettings;
import org.topoflock.model.Particles;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Arithmetic;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

@Tag("spark")
class BranchingTest {
  private static final Run PARENT = TinyRuns.run(0.5, 1);

  @TempDir Path root;
  private Driver driver;

  /** The times that the replays of the last call of {@link #make} passed. */
  private final List<Double> replayed = new ArrayList<>();

  @BeforeEach
  void createStore() {
    driver = new Driver(root.resolve("store"));
  }

  private static List<Run> childrenAt(double... times) {
    return DoubleStream.of(times)
        .mapToObj(time -> new Run(PARENT.parameters().childAt(PARENT.seed(), time).build(), 1))
        .toList();
  }

  private static Particles trueState(double time, Device device) {
    try (Simulation simulation = Simulation.start(PARENT.parameters(), PARENT.seed(), device)) {
      simulation.advanceTo(time);
      return simulation.particles();
    }
  }

  private void make(Double... times) {
    Map<Double, String> made = new TreeMap<>();
    replayed.clear();
    ParentStates.Taker taker =
        new ParentStates.Taker() {
          @Override
          public Runnable take(double time, Particles particles) {
            return () -> made.put(time, particles.digest());
          }

          @Override
          public void replaying(Simulation simulation, boolean settled) {
            replayed.add(simulation.time());
          }
        };
    new ParentStates(driver.store, read(driver.store, PARENT), DEVICE, taker)
        .make(List.of(times), List.of());
    assertThat(made).containsOnlyKeys(times);
    made.forEach((time, digest) -> assertThat(digest).isEqualTo(trueState(time, DEVICE).digest()));
  }

  private void sweepWithSnapshots(Driver into, SweepSettings settings, int particles) {
    into.sweep(
        List.of(PARENT), settings.withWatcher(new Recorder(new SnapshotSettings(0.2, particles))));
  }

  @Test
  void oneReplayServesAllTimesAndThinnedSnapshotsNone() {
    sweepWithSnapshots(driver, Driver.REFERENCE, 199);
    make(0.2, 0.0, 0.335, 0.34);
    assertThat(replayed).isSorted().doesNotHaveDuplicates().startsWith(0.0).endsWith(0.4);
  }

  @Test
  void wholeSnapshotsAndCheckpointsSpareTheReplay() {
    sweepWithSnapshots(driver, Driver.REFERENCE, SnapshotSettings.ALL);
    make(0.2, 0.5);
    assertThat(replayed).isEmpty();
    TinyRuns.checkpoint(driver.store, PARENT, 0.32, TinyRuns.provenance());
    make(0.1, 0.35);
    assertThat(replayed).doesNotHaveDuplicates().noneMatch(time -> time > 0.1 && time < 0.32);
  }

  @Test
  void filesThatAreDamagedOrOfOtherParticlesArePassedOverAndLeftAlone() throws IOException {
    sweepWithSnapshots(driver, Driver.REFERENCE, SnapshotSettings.ALL);
    Path store = root.resolve("store");
    Path early = store.resolve(driver.store.snapshots(PARENT.id()).pathOf(80));
    Files.write(
        store.resolve(driver.store.snapshots(PARENT.id()).pathOf(160)), Files.readAllBytes(early));
    Files.writeString(early, "damaged");
    TinyRuns.checkpoint(driver.store, PARENT, 0.1, TinyRuns.provenance());
    Path checkpoint = store.resolve(driver.store.checkpoints().within(PARENT).get(0).path());
    Files.writeString(checkpoint, "\0\0\0\1 and no more");
    make(0.2, 0.4);
    assertThat(checkpoint).exists();
  }

  @Test
  void aStateIsMadeOnceInTheParentsArithmeticAndAgainIfItIsDamaged() throws IOException {
    Driver elders = new Driver(root.resolve("elders"));
    elders.sweep(List.of(PARENT), SweepSettings.on(EngineKind.SIMD));
    SweepSettings settings = Driver.REFERENCE.withParentsIn(elders.store);
    Run child = childrenAt(0.335).get(0);
    Particles state = trueState(0.335, Device.choose(EngineKind.SIMD));

    assertThat(driver.sweep(List.of(child), settings).simulated()).isOne();
    assertThat(driver.sweep(List.of(new Run(child.parameters(), 2)), settings).simulated()).isOne();

    assertThat(driver.notes).containsOnlyOnce("Making 1 state of 1 parent.");
    try (Simulation alone = Simulation.start(child.parameters(), 1, DEVICE, state)) {
      assertThat(read(driver.store, child).samples()).isEqualTo(alone.run());
    }
    Files.writeString(root.resolve("store/initial/" + state.digest() + ".f64"), "damaged");
    driver.sweep(List.of(child), settings);
    assertThat(driver.store.initialParticles().startOf(child.parameters()).digest())
        .isEqualTo(state.digest());
    assertThat(driver.warnings).isEmpty();
  }

  @Test
  void aParentThatCannotBeReplayedGoesOnFromItsSnapshots() throws IOException {
    Driver elders = new Driver(root.resolve("elders"));
    sweepWithSnapshots(elders, Driver.REFERENCE, SnapshotSettings.ALL);
    Files.delete(root.resolve("elders/runs/" + PARENT.id() + ".parquet"));
    elders.store.runs().publish(unrepeatable());
    List<Run> children = childrenAt(0.2, 0.3);

    assertThat(driver.sweep(children, Driver.REFERENCE.withParentsIn(elders.store)))
        .isEqualTo(new Sweep.Result(1, children.subList(1, 2)));

    assertThat(driver.warnings).singleElement().asString().contains("cannot be replayed");
  }

  /** The parent with the label of release 0.1.0, which is never simulated from its start. */
  private static StoredRun unrepeatable() {
    Provenance legacy = new Provenance(EngineKind.REFERENCE, Arithmetic.LEGACY, "", "", 0);
    return new StoredRun(PARENT, legacy, TinyRuns.samplesOf(PARENT));
  }

  /** The stored parent takes another run's samples from t = 0.4 on. */
  private void storeAParentThatDeparts() {
    List<Sample> samples = new ArrayList<>(TinyRuns.samplesOf(PARENT).subList(0, 4));
    samples.addAll(TinyRuns.samplesOf(TinyRuns.run(0.5, 2)).subList(4, 6));
    driver.store.runs().publish(new StoredRun(PARENT, TinyRuns.provenance(), samples));
  }

  @Test
  void onlyTheChildrenOfAStateThatNoSampleVouchesForFail() {
    storeAParentThatDeparts();
    List<Run> children = childrenAt(0.25, 0.35);

    Sweep.Result result = driver.sweep(children);

    assertThat(result).isEqualTo(new Sweep.Result(1, children.subList(1, 2)));
    assertThat(driver.store.failures().list())
        .singleElement()
        .satisfies(failure -> assertThat(failure.run()).isEqualTo(children.get(1)))
        .satisfies(failure -> assertThat(failure.reason()).contains("departs", "t = 0.4"));
    assertThat(driver.store.keptStates().find(new Moment(PARENT.id(), 0.35))).isEmpty();
  }

  @Test
  void aBrokenReplayGoesOnFromItsCheckpoint() {
    storeAParentThatDeparts();
    SweepSettings eager =
        Driver.REFERENCE.withCheckpoint(new CheckpointSettings(Duration.ZERO, false));
    driver.sweep(childrenAt(0.45), eager);
    assertThat(driver.store.initialParticles().replays().within(PARENT)).hasSize(1);
    Store other = Store.create(root.resolve("other").toString());
    other.runs().publish(unrepeatable());

    assertThat(driver.sweep(childrenAt(0.45), eager.withParentsIn(other)).simulated()).isOne();

    assertThat(
            driver
                .store
                .initialParticles()
                .find(new Moment(PARENT.id(), 0.45))
                .map(Particles::digest))
        .contains(trueState(0.45, DEVICE).digest());
    assertThat(driver.store.initialParticles().replays().within(PARENT)).isEmpty();
  }

  @Test
  void aMergeLeavesOutTheChildrenOfAnotherTrajectory() {
    Driver other = new Driver(root.resolve("other"));
    other.sweep(List.of(PARENT), SweepSettings.on(EngineKind.SIMD));
    driver.sweep(List.of(PARENT));
    Run child = childrenAt(0.2).get(0);
    Run rival = childrenAt(0.3).get(0);
    driver.sweep(List.of(child));
    other.sweep(List.of(rival, new Run(child.parameters(), 2)));

    assertThat(new Merge(driver.store, other.store, driver::warn).run().complete()).isFalse();

    assertThat(driver.store.runs().ids()).containsExactlyInAnyOrder(PARENT.id(), child.id());
    assertThat(driver.warnings).anyMatch(warning -> warning.contains("children are left out"));
  }
}
