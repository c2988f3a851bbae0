package org.topoflock.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.testing.Fixtures.parameters;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Status;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.sweep.settings.CheckpointSettings;
import org.topoflock.internal.sweep.settings.SweepSettings;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import org.topoflock.simulation.Simulation;

/** Runs at N = ∞ in a sweep. */
@Tag("spark")
class LimitRunsTest {
  /** Streams that meet head on, and make a shock before t = 0.2. */
  private static final String SHOCK =
      "solver=macroscopic slices=8 sample-every=0.05 initial=field field.yaw=1.5*sin(2*pi*x) field.density=1+0.8*cos(2*pi*x)";

  private static final String SMOOTH =
      "solver=kinetic slices=8 radius=0.1 jump-rate=10 kappa=3 initial=opposite-mills winding=2";
  private static final SweepSettings SIMD = SweepSettings.on(EngineKind.SIMD);
  private static final List<Double> TIMES = new CopyOnWriteArrayList<>();

  private Driver driver;

  @BeforeEach
  void createStore(@TempDir Path folder) {
    driver = new Driver(folder);
  }

  @Test
  void aBreakdownFinishesARunForEveryDuration() {
    assertThat(simulated(run(SHOCK, 0.1), SIMD)).isOne();
    assertThat(driver.warnings).isEmpty();
    assertThat(simulated(run(SHOCK, 1), SIMD)).isOne();
    assertThat(driver.warnings).singleElement().asString().contains("ended at t = 0.1", "outgrew");
    StoredRun stored = stored(driver.store, run(SHOCK, 1));
    assertThat(stored.provenance().breakdown()).contains("outgrew");
    assertThat(stored.samples()).isEqualTo(undisturbed(run(SHOCK, 1)));

    assertThat(simulated(run(SHOCK, 1), SIMD)).isZero();
    assertThat(simulated(run(SHOCK, 50), SIMD)).isZero();
    SweepSettings observing = SIMD.withObservables(List.of("density"));
    assertThat(simulated(run(SHOCK, 50), observing)).isOne();
    assertThat(simulated(run(SHOCK, 50), observing)).isZero();

    Status status = Status.of(driver.store);
    assertThat(status.done()).isOne();
    assertThat(status.toDo()).isZero();
    assertThat(status.brokenDown()).containsExactly(stored.header());
  }

  /** A solver may find at the very end of a short run that it could not have gone on. */
  @Test
  void aBreakdownWinsATieWithAnotherCopy() {
    simulated(run(SHOCK, 1), SIMD);
    StoredRun broken = stored(driver.store, run(SHOCK, 1));
    StoredRun whole =
        new StoredRun(
            run(SHOCK, broken.header().endTime()),
            Provenance.of(Device.choose(EngineKind.REFERENCE), 0),
            broken.samples());
    assertThat(whole.joinedWith(broken)).isEqualTo(broken);
    assertThat(broken.joinedWith(whole)).isEqualTo(broken);
    assertThat(broken.header().rank()).isGreaterThan(whole.header().rank());
  }

  @Test
  void aLongerRunGoesOnFromItsCheckpointOnAnyEngine() {
    simulated(
        run(SMOOTH, 0.3),
        Driver.REFERENCE.withCheckpoint(new CheckpointSettings(Duration.ofHours(1), true)));
    TIMES.clear();
    simulated(
        run(SMOOTH, 0.6), Driver.with(SIMD, (run, simulation) -> TIMES.add(simulation.time())));
    assertThat(TIMES).startsWith(0.3).endsWith(0.6);
    assertThat(driver.warnings).isEmpty();
    assertThat(stored(driver.store, run(SMOOTH, 1)).samples())
        .isEqualTo(undisturbed(run(SMOOTH, 0.6)));
  }

  private int simulated(Run run, SweepSettings settings) {
    Sweep.Result result = driver.sweep(List.of(run), settings);
    assertThat(result.failed()).as("%s", driver.warnings).isEmpty();
    return result.simulated();
  }

  private static Run run(String settings, double duration) {
    return new Run(parameters(settings + " duration=" + duration).build(), 1);
  }

  private static StoredRun stored(Store store, Run run) {
    return store.runs().find(run.id()).orElseThrow();
  }

  private static List<Sample> undisturbed(Run run) {
    try (Simulation simulation =
        Simulation.start(run.parameters(), 1, Device.choose(EngineKind.REFERENCE))) {
      return simulation.run();
    }
  }
}
