package org.topoflock.internal.store;

import java.util.Optional;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.simulation.Arithmetic;

/** A file that a run has beside its own. It has the same path in every store. */
sealed interface Attachment {
  /** What a file holds. Of two of one kind, that of the larger extent holds all of the other. */
  record Contents(Object kind, double extent) {
    boolean isMixed() {
      return kind.equals(Arithmetic.MIXED.key());
    }
  }

  String path();

  /** Reads the file in a store; empty if it is missing or damaged. */
  Optional<Contents> contentsIn(Store store);

  /** Whether the file in a store shows another trajectory than the run's. */
  boolean departsFrom(StoredRun run, Store store);

  /** An observable's values, of a finished run or beside a checkpoint. */
  record Values(String path, String name) implements Attachment {
    @Override
    public Optional<Contents> contentsIn(Store store) {
      return read(store).map(values -> new Contents(values.definition(), values.end()));
    }

    @Override
    public boolean departsFrom(StoredRun run, Store store) {
      return read(store).filter(values -> !run.agreesWith(values)).isPresent();
    }

    private Optional<Observation> read(Store store) {
      return store.observations().readFile(name, path);
    }
  }

  record Snapshot(String path, String runId, long step) implements Attachment {
    @Override
    public Optional<Contents> contentsIn(Store store) {
      return store
          .snapshots(runId)
          .sound(step)
          .map(header -> new Contents(header.lineage(), header.count()));
    }

    @Override
    public boolean departsFrom(StoredRun run, Store store) {
      return store
          .snapshots(runId)
          .lineage(step)
          .filter(lineage -> !lineage.equals(run.provenance().lineage()))
          .isPresent();
    }
  }

  /** A checkpoint. */
  record State(String path, String lineage) implements Attachment {
    @Override
    public Optional<Contents> contentsIn(Store store) {
      return store.checkpoints().soundFrames(path).map(count -> new Contents(lineage, count));
    }

    @Override
    public boolean departsFrom(StoredRun run, Store store) {
      return !lineage.equals(run.provenance().lineage()) && !store.checkpoints().isNewer(path);
    }
  }
}
