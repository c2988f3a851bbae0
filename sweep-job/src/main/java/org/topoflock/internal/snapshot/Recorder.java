package org.topoflock.internal.snapshot;

import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.snapshots.Frame;
import org.topoflock.internal.store.snapshots.Snapshots;
import org.topoflock.internal.sweep.settings.RunWatcher;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Simulation;

/** Takes the snapshots of a running simulation, whose result it does not change. */
public record Recorder(SnapshotSettings settings) implements RunWatcher {
  @Override
  public void look(Store store, Run run, Simulation simulation, boolean last) {
    if (run.parameters().hasParticles() && (last || isDue(run.parameters(), simulation))) {
      take(store, run, simulation);
    }
  }

  @Override
  public void advance(Run run, Simulation simulation) {
    simulation.advanceNoFurtherThan(nextTime(run.parameters(), simulation));
  }

  /** Takes a snapshot now, unless an adequate one exists. Returns whether it wrote a file. */
  boolean take(Store store, Run run, Simulation simulation) {
    Parameters point = run.parameters();
    Snapshots snapshots = store.snapshots(run.id());
    long step = point.stepAt(simulation.time());
    int count = settings.count(point);
    Provenance now = Provenance.of(simulation, 0);
    // Keep an existing snapshot of this make that is at least as large: it may have cost hours.
    // Keep one of another make too, if another sweep has meanwhile stored the run in that make.
    if (snapshots
        .sound(step)
        .filter(
            held ->
                held.lineage().equals(now.lineage())
                    ? held.count() >= count
                    : store
                        .runs()
                        .header(run.id(), RunFiles.Depth.FOOTERS)
                        .filter(stored -> stored.provenance().lineage().equals(held.lineage()))
                        .isPresent())
        .isPresent()) {
      return false;
    }
    Frame.Header header =
        new Frame.Header(
            run.id(),
            now.maker(),
            simulation.time(),
            point.box(),
            point.walls(),
            point.speed(),
            count);
    snapshots.write(step, Frame.of(simulation, point, header));
    return true;
  }

  private boolean isDue(Parameters run, Simulation simulation) {
    long step = run.stepAt(simulation.time());
    return settings.dueFrom(run, step) == step;
  }

  /** When the next snapshot after the present moment is due. */
  private double nextTime(Parameters run, Simulation simulation) {
    return run.timeOf(settings.dueFrom(run, run.stepAt(simulation.time()) + 1));
  }
}
