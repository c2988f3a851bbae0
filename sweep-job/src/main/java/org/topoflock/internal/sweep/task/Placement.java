package org.topoflock.internal.sweep.task;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.simulation.Arithmetic;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.Simulation;

/** Keeps a simulation on whichever device is best now, and records where it has been. */
final class Placement {
  private final PooledRun seat;
  private @Nullable Provenance earlier;

  /** When the run came to its present device. {@link #earlier} covers all before that. */
  private long arrived = System.nanoTime();

  /** The device that the simulation is on; null after that has failed. */
  private @Nullable Device placed;

  private boolean movable;

  Placement(PooledRun seat, Device first) {
    this.seat = seat;
    placed = first;
  }

  /** Counts the work that a checkpoint holds. */
  void resumeAfter(Provenance saved) {
    earlier = saved;
  }

  void moveToBest(Simulation simulation) {
    movable =
        Stream.of(simulation.device(), seat.device())
            .allMatch(each -> each.arithmetic() == Arithmetic.PORTABLE);
    if (movable) {
      Device best = seat.bestDevice();
      if (!best.equals(placed)) {
        Provenance soFar = provenance(simulation);
        simulation.moveTo(best);
        earlier = soFar;
        arrived = System.nanoTime();
        placed = best;
      }
    }
    simulation.useThreads(seat.threads());
  }

  /** Returns false if no other device can take the run. */
  boolean leaveFailedDevice() {
    placed = null;
    return movable && seat.leaveFailedDevice();
  }

  Provenance provenance(Simulation simulation) {
    Provenance now = Provenance.of(simulation, (System.nanoTime() - arrived) * 1e-9);
    return earlier == null ? now : earlier.then(now);
  }
}
