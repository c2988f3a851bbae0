package org.topoflock.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Checkpoints.Saved;
import org.topoflock.internal.store.Merge;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.TinyRuns;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.testing.Relaxation;

/** The store needs nothing of a run that only particles have. */
class SolverInStoreTest {
  @Test
  void itsSamplesAndItsCheckpointAreStoredAndMerged(@TempDir Path root) {
    Run run = TinyRuns.run(0.5, 1);
    Store store = Store.create(root.resolve("store").toString());
    Store merged = Store.create(root.resolve("merged").toString());
    try (Simulation simulation =
        Simulation.startWith(
            Relaxation.of(run.parameters()), run.parameters(), 1, TinyRuns.DEVICE)) {
      StoredRun finished = new StoredRun(run, Provenance.of(simulation, 1), simulation.run());
      store.checkpoints().save(run, simulation, finished.provenance());
      store.trajectory(run.id()).publish(finished, List.of());

      assertThat(new Merge(merged, store, any -> {}).run().complete()).isTrue();

      assertThat(TinyRuns.read(merged, run)).isEqualTo(finished);
      assertThat(merged.checkpoints().within(run))
          .extracting(Saved::step)
          .containsExactly((long) run.parameters().steps());
    }
  }
}
