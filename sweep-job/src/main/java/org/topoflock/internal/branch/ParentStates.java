package org.topoflock.internal.branch;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.snapshot.Replay;
import org.topoflock.internal.store.Checkpoints;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.RunHeader;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.store.snapshots.Snapshots;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.Simulation;

/**
 * Makes a stored run's particles at some of its times: from snapshots that hold them all, and else
 * by replay from the nearest checkpoint or from the start. No stretch is replayed twice, and the
 * run's store is only read.
 */
public final class ParentStates {
  /** Allows for the order of the GOP's sums, and for the floats of release 0.1.0. */
  private static final double ROUNDING = 1e-7;

  /** Takes the states as they come. */
  public interface Taker {
    /** Returns what to do once the stored samples have vouched for these particles. */
    Runnable take(double time, Particles particles);

    /**
     * Called between the stretches of a replay.
     *
     * @param settled whether every state taken so far has been vouched for
     */
    void replaying(Simulation simulation, boolean settled);
  }

  private final Store store;
  private final StoredRun parent;
  private final Parameters run;
  private final Device device;
  private final Taker taker;

  /** The device must have the parent's kind of engine, fast or reference. */
  public ParentStates(Store store, StoredRun parent, Device device, Taker taker) {
    this.store = store;
    this.parent = parent;
    this.device = device;
    this.taker = taker;
    run = parent.run().parameters();
  }

  /** Why the state at a step's time cannot be made; empty if, by the look of the files, it can. */
  static Optional<String> obstacle(Store store, RunHeader parent, double time) {
    return parent
        .provenance()
        .whyUnrepeatable()
        .filter(why -> replayStart(store, parent, time).isEmpty())
        .map(
            why ->
                "run %s has no snapshot of all its particles at t = %s, and cannot be replayed: %s"
                    .formatted(parent.run().id(), time, why));
  }

  /** The time from which a replay would make that state: itself if none is needed. */
  static Optional<Double> replayStart(Store store, RunHeader parent, double time) {
    Parameters run = parent.run().parameters();
    long step = run.stepAt(time);
    if (hasWholeSnapshot(store, parent, step)) {
      return Optional.of(time);
    }
    return checkpointsBy(step, store.checkpoints(), parent).stream()
        .findFirst()
        .map(saved -> run.timeOf(saved.step()))
        .or(() -> Optional.of(0.0).filter(start -> parent.provenance().isRepeatable()));
  }

  /**
   * Hands the taker the state at each of the times.
   *
   * @param more other places than the run's store that may hold checkpoints of it
   * @throws IllegalStateException if a state cannot be made, or departs from the stored samples
   */
  public void make(Collection<Double> times, List<Checkpoints> more) {
    NavigableSet<Long> steps = new TreeSet<>();
    times.stream().map(run::stepAt).filter(step -> !takeSnapshot(step)).forEach(steps::add);
    List<Checkpoints> places = new ArrayList<>(more);
    places.add(store.checkpoints());
    while (!steps.isEmpty()) {
      try (Simulation simulation = openBy(steps.last(), places)) {
        NavigableSet<Long> ahead = steps.tailSet(run.stepAt(simulation.time()), true);
        replay(simulation, List.copyOf(ahead));
        ahead.clear();
      }
    }
  }

  private boolean takeSnapshot(long step) {
    if (!hasWholeSnapshot(store, parent.header(), step)) {
      return false;
    }
    Particles particles;
    try {
      particles =
          store.snapshots(parent.run().id()).read(step, run.particles()).sorted().particles();
    } catch (IOException damagedAndSoToBeReplayed) {
      return false;
    }
    double time = run.timeOf(step);
    if (parent.samples().stream()
        .anyMatch(then -> then.time() == time && !gives(particles, then))) {
      return false;
    }
    taker.take(time, particles).run();
    return true;
  }

  private boolean gives(Particles particles, Sample stored) {
    Parameters child =
        run.childAt(parent.run().seed(), stored.time()).set(Parameter.DURATION, 0).build();
    try (Simulation start = Simulation.start(child, 0, device, particles)) {
      return Math.abs(start.samples().get(0).gop() - stored.gop()) <= ROUNDING;
    }
  }

  /** The run at its last sound checkpoint up to a step, or else at its start. */
  private Simulation openBy(long step, List<Checkpoints> places) {
    Run whole = parent.header().upToItsEnd();
    List<Map.Entry<Checkpoints, Checkpoints.Saved>> saved = new ArrayList<>();
    for (Checkpoints place : places) {
      checkpointsBy(step, place, parent.header()).forEach(one -> saved.add(Map.entry(place, one)));
    }
    saved.sort(Comparator.comparingLong(each -> -each.getValue().step()));
    for (Map.Entry<Checkpoints, Checkpoints.Saved> each : saved) {
      Optional<Simulation> resumed = each.getKey().open(each.getValue(), whole, device);
      if (resumed.isPresent() && parent.agreesWith(resumed.get().samples(), 0)) {
        return resumed.get();
      }
      resumed.ifPresent(Simulation::close);
    }
    Optional<String> obstacle = parent.provenance().whyUnrepeatable();
    if (obstacle.isPresent()) {
      throw new IllegalStateException(
          "no sound snapshot holds its state at t = %s, and it cannot be replayed: %s"
              .formatted(run.timeOf(step), obstacle.get()));
    }
    return whole.start(device, store.initialParticles()::startOf);
  }

  private void replay(Simulation simulation, List<Long> stops) {
    Deque<Runnable> unconfirmed = new ArrayDeque<>();
    new Replay(store, parent, device, 1)
        .playOn(
            simulation,
            stops,
            now -> unconfirmed.add(taker.take(now.time(), now.particles())),
            vouched -> {
              while (vouched && !unconfirmed.isEmpty()) {
                unconfirmed.remove().run();
              }
              taker.replaying(simulation, unconfirmed.isEmpty());
            })
        .departure()
        .ifPresent(
            how -> {
              throw new IllegalStateException(how);
            });
  }

  private static boolean hasWholeSnapshot(Store store, RunHeader parent, long step) {
    Snapshots snapshots = store.snapshots(parent.run().id());
    return snapshots
        .footer(step)
        .filter(held -> held.count() == parent.run().parameters().particles())
        .filter(held -> held.lineage().equals(parent.provenance().lineage()))
        .isPresent();
  }

  /** The furthest first. Those of the fast engines of release 0.1.0 would go on as another run. */
  private static List<Checkpoints.Saved> checkpointsBy(
      long step, Checkpoints place, RunHeader run) {
    return place.within(run.run()).stream()
        .filter(saved -> saved.step() <= step && !saved.isLegacy())
        .filter(saved -> saved.lineage().equals(run.provenance().lineage()))
        .toList();
  }
}
