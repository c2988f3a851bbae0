package org.topoflock.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Merge;
import org.topoflock.internal.store.Status;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.sweep.settings.SweepSettings;
import org.topoflock.simulation.EngineKind;

/** Every release must open the store that release 0.2.0 wrote. Never write it again. */
@Tag("spark")
class ReleasedStoreTest {
  private static final List<Double> TIMES = new CopyOnWriteArrayList<>();

  @Test
  void itsRunKeepsItsObservableSnapshotsAndCheckpoint(@TempDir Path folder)
      throws IOException, URISyntaxException {
    Path copy = folder.resolve("copy");
    FileUtils.copyDirectory(
        new File(ReleasedStoreTest.class.getResource("release-0.2.0").toURI()), copy.toFile());
    Store released = Store.open(copy.toString());
    assertThat(Status.of(released).done()).isOne();
    assertThat(released.plans().all()).hasSize(1);

    Driver driver = new Driver(folder.resolve("merged"));
    assertThat(new Merge(driver.store, released, driver::warn).run().complete()).isTrue();
    SweepSettings observing = SweepSettings.on(EngineKind.SIMD).withObservables(List.of("density"));
    assertThat(driver.sweep(List.of(TrueRuns.run(0.25, 1)), observing).simulated()).isZero();

    Run longer = TrueRuns.run(0.5, 1);
    driver.sweep(List.of(longer), Driver.with(observing, (any, now) -> TIMES.add(now.time())));
    StoredRun stored = driver.store.runs().find(longer.id()).orElseThrow();
    assertThat(TIMES).startsWith(0.25).endsWith(0.5);
    assertThat(new TrueRuns().check(driver.store, folder.resolve("merged"), stored))
        .as("the observable and two snapshots")
        .isEqualTo(3);
    assertThat(driver.warnings).isEmpty();
  }
}
