package org.topoflock.internal.sweep.task;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.topoflock.internal.branch.ParentStates;
import org.topoflock.internal.design.Moment;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Checkpoints;
import org.topoflock.internal.store.InitialParticles;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.records.Heartbeats;
import org.topoflock.internal.store.records.KeptStates.Kept;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.model.Particles;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.Simulation;

/** One attempt to put the states of a parent into the store of its children. */
final class ParentAttempt implements ParentStates.Taker {
  private final SweepContext context;
  private final PooledRun seat;
  private final StoredRun parent;
  private final InitialParticles kept;
  private final Checkpoints unfinished;
  private final Device device;
  private final Placement placement;
  private final RunHeartbeat heartbeat;
  private final List<String> warnings = new ArrayList<>();
  private long lastSave = System.nanoTime();
  private double resumed = 1;
  private double progress;

  private ParentAttempt(SweepContext context, PooledRun seat, StoredRun parent) {
    this.context = context;
    this.seat = seat;
    this.parent = parent;
    kept = context.store().initialParticles();
    unfinished = kept.replays();
    device = parent.provenance().deviceLike(seat.device());
    placement = new Placement(seat, device);
    heartbeat = new RunHeartbeat(context, seat.run(), RunAttempt.BRIEF, warnings::add);
  }

  /**
   * Keeps the states of the seat's run that the store lacks.
   *
   * @throws CancellationException once it has saved its replay, if it was told to stop
   */
  static TaskResult complete(SweepContext context, PooledRun seat, List<Moment> moments) {
    Store source = context.parentStore();
    InitialParticles kept = context.store().initialParticles();
    List<Moment> lacking =
        moments.stream()
            .filter(moment -> !kept.has(moment) && !kept.copy(moment, source.initialParticles()))
            .toList();
    if (lacking.isEmpty()) {
      return TaskResult.of(TaskResult.Kind.FOUND);
    }
    Optional<StoredRun> parent = source.runs().find(seat.run().id());
    if (parent.isEmpty()) {
      throw new IllegalStateException(
          "the state of %s is missing or damaged, and %s sees no sound file of that run in %s"
              .formatted(lacking.get(0), Heartbeats.thisHost(), source));
    }
    return new ParentAttempt(context, seat, parent.get()).make(source, lacking);
  }

  private TaskResult make(Store source, List<Moment> moments) {
    try (heartbeat) {
      new ParentStates(source, parent, device, this)
          .make(moments.stream().map(Moment::time).toList(), List.of(unfinished));
    }
    unfinished.removeUpTo(parent.run(), parent.header().endTime());
    return new TaskResult(TaskResult.Kind.SIMULATED, Math.max(0, progress - resumed), "", warnings);
  }

  @Override
  public Runnable take(double time, Particles particles) {
    Kept state = new Kept(parent.run(), time, kept.add(particles), parent.provenance().lineage());
    return () -> {
      if (!kept.keep(state)) {
        throw new IllegalStateException(
            "earlier children of " + state.moment() + " went on from other particles");
      }
    };
  }

  @Override
  public void replaying(Simulation simulation, boolean settled) {
    Run asked = seat.run();
    double end = asked.parameters().duration();
    double share = simulation.time() < end ? simulation.time() / end : 1;
    resumed = Math.min(resumed, share);
    progress = Math.max(progress, share);
    seat.report(resumed, progress);
    boolean leaving = seat.mustStop();
    Duration unsaved = Duration.ofNanos(System.nanoTime() - lastSave);
    Duration due = leaving ? RunAttempt.BRIEF : context.settings().checkpoint().every();
    if (leaving) {
      // The interrupt flag makes file operations fail.
      Thread.interrupted();
    }
    // A checkpoint beyond a state that is not yet kept would be of no use for making it again.
    if (settled && unsaved.compareTo(due) >= 0) {
      unfinished.save(parent.run(), simulation, placement.provenance(simulation));
      lastSave = System.nanoTime();
    }
    if (leaving) {
      throw new CancellationException();
    }
    if (heartbeat.isDue()) {
      heartbeat.beat(simulation.time());
    }
    placement.moveToBest(simulation);
  }
}
