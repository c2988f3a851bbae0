package org.topoflock.internal.store;

import java.util.List;
import java.util.Optional;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.extension.NamedField;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.Simulation;

/** Migrates the runs of a user's field that release 0.2.0 stored under the field's name alone. */
public final class UnversionedRuns {
  private UnversionedRuns() {}

  /**
   * Gives such a run the id of the field's present version, if its first sample shows that it had
   * the same start. Its observables and snapshots come along, and the old files are set aside.
   */
  public static void adopt(Store store, Run run, Device offered) {
    StoredRun old = oldIdOf(run).flatMap(store.runs()::find).orElse(null);
    if (old == null
        || !old.samples().get(0).equals(firstSample(run, old.provenance().deviceLike(offered)))) {
      return;
    }
    String oldId = old.run().id();
    NamedField field = NamedField.of(run.parameters()).orElseThrow();
    List<Observation> observations =
        store.observations().folders().stream()
            .flatMap(name -> store.observations().read(name, oldId).stream())
            .filter(old::agreesWith)
            .toList();
    Run renamed = new Run(field.in(old.run().parameters()), run.seed());
    store.snapshots(oldId).copyTo(store.snapshots(run.id()));
    store
        .trajectory(run.id())
        .publish(
            new StoredRun(renamed, old.provenance(), old.samples(), old.stopTime()), observations);
    store.trajectory(oldId).moveTo(SetAside.forVersion(field.name() + "-runs", "", store));
  }

  /** The id that release 0.2.0 gave a run, if that was another. */
  public static Optional<String> oldIdOf(Run run) {
    return NamedField.of(run.parameters())
        .filter(field -> !field.code().isEmpty())
        .map(field -> field.withoutCode().in(run.parameters()).runId(run.seed()));
  }

  private static Sample firstSample(Run run, Device device) {
    try (Simulation start = Simulation.start(run.parameters(), run.seed(), device)) {
      return start.samples().get(0);
    }
  }
}
