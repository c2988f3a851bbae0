package org.topoflock.internal.sweep.task;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.engine.DeviceFailedException;
import org.topoflock.internal.extension.NamedField;
import org.topoflock.internal.extension.Observer;
import org.topoflock.internal.store.Checkpoints.Resumed;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.Trajectory;
import org.topoflock.internal.store.UnversionedRuns;
import org.topoflock.internal.store.files.StoreException;
import org.topoflock.internal.store.records.Heartbeats;
import org.topoflock.internal.store.records.Heartbeats.Heartbeat;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.internal.store.runs.RunFiles.Depth;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.sweep.settings.StopRule;
import org.topoflock.internal.sweep.settings.SweepSettings;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Arithmetic;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.Simulation;

/**
 * One attempt at a run: from its start or its last checkpoint to its files in the store. If the
 * store has the run and only lacks observables, the attempt repeats the stored run to measure them.
 */
final class RunAttempt {
  /** Work shorter than this is not worth a heartbeat, or a checkpoint on stopping. */
  private static final Duration BRIEF = Duration.ofMillis(500);

  private final SweepContext context;
  private final Store store;
  private final SweepSettings settings;
  private final Run run;
  private final Device device;
  private final RunObservations observations;

  private final Trajectory trajectory;

  /** The store's copy of the run when the attempt began. */
  private final @Nullable StoredRun held;

  /** That copy if it is long enough, and so is only repeated; otherwise null. */
  private final @Nullable StoredRun repeated;

  /** Whether the attempt has left the trajectory of a shorter copy that cannot be repeated here. */
  private boolean departed;

  private final PooledRun seat;
  private final List<String> warnings = new ArrayList<>();
  private final long began = System.nanoTime();
  private long lastSave = began;
  private long nextBeat = began + BRIEF.toNanos();
  private boolean hasBeaten;
  private @Nullable Provenance earlier;

  /** When the run came to its present device. {@link #earlier} covers all before that. */
  private long arrived = began;

  /** The device that the simulation is on; null after that has failed. */
  private @Nullable Device placed;

  RunAttempt(SweepContext context, PooledRun seat) {
    Run asked = seat.run();
    this.context = context;
    this.store = context.store();
    this.settings = context.settings();
    trajectory = store.trajectory(asked.id());
    // The jar that an executor fetched may have been rebuilt since the driver read it.
    NamedField.of(asked.parameters()).ifPresent(NamedField::asLoaded);
    UnversionedRuns.adopt(store, asked, old -> firstSample(asked, old, seat));
    held = trajectory.stored().orElse(null);
    repeated =
        held != null && held.header().covers(asked.parameters(), settings.stopsEarly())
            ? held
            : null;
    run = repeated == null ? asked : repeated.header().upToItsEnd();
    device = held == null ? seat.device() : held.provenance().deviceLike(seat.device());
    placed = device;
    observations =
        new RunObservations(
            store.observations(),
            run,
            settings.observers().stream()
                .filter(observer -> repeated == null || lacks(repeated, observer, asked))
                .toList());
    this.seat = seat;
  }

  /**
   * Takes the run to its end.
   *
   * @throws CancellationException once it has saved itself, if it was told to stop
   */
  TaskResult complete() {
    if (repeated != null && observations.all().isEmpty()) {
      return TaskResult.of(TaskResult.Kind.FOUND);
    }
    Optional<String> obstacle =
        Optional.ofNullable(repeated).flatMap(stored -> stored.provenance().whyUnrepeatable());
    if (obstacle.isPresent()) {
      throw new IllegalStateException("its observables were not added: " + obstacle.get());
    }
    if (Workload.of(run.parameters()) > BRIEF.toMillis() * 1e-3) {
      beat(0);
    }
    try (Simulation simulation = open()) {
      double resumed = simulation.progress();
      if (!advanceToEnd(simulation, resumed)) {
        trajectory.tidy();
        return TaskResult.of(TaskResult.Kind.FOUND);
      }
      publish(simulation);
      return new TaskResult(
          TaskResult.Kind.SIMULATED, simulation.progress() - resumed, "", warnings);
    } finally {
      if (hasBeaten) {
        advise(() -> store.heartbeats().clear(run));
      }
    }
  }

  private Simulation open() {
    Optional<Resumed> resumed =
        store
            .checkpoints()
            .resume(
                run,
                device,
                simulation -> mayGoOn(simulation) && observations.resume(simulation),
                repeated == null ? warnings::add : expected -> {});
    if (resumed.isPresent()) {
      earlier = resumed.get().earlier();
      return resumed.get().simulation();
    }
    return run.start(device, store.initialParticles()::read);
  }

  /**
   * A checkpoint must be of the stored run, or of what will replace one that cannot be repeated.
   */
  private boolean mayGoOn(Simulation resumed) {
    return held == null
        || (resumed.arithmetic() == held.provenance().arithmetic()
            ? held.agreesWith(resumed.samples(), 0)
            : held.provenance().whyUnrepeatable().isPresent());
  }

  /** Simulates to the end. Returns false if another task or sweep stored the run meanwhile. */
  private boolean advanceToEnd(Simulation simulation, double resumed) {
    int judged = 0;
    while (true) {
      List<Sample> samples = simulation.samples();
      if (repeated != null) {
        requireSame(repeated, samples, judged);
      }
      departed |= held != null && !held.agreesWith(samples, judged);
      observations.catchUp(simulation);
      boolean last =
          repeated != null
              ? samples.size() >= repeated.samples().size()
              : simulation.finished() || (samples.size() > judged && stopsAt(simulation));
      // The stored copy keeps its snapshots until this one has taken its place.
      if (!departed) {
        settings.watcher().look(store, run, simulation, last);
      }
      if (last) {
        return true;
      }
      judged = samples.size();
      seat.report(resumed, simulation.progress());
      if (seat.mustStop()) {
        throw leave(simulation);
      }
      if (System.nanoTime() - nextBeat >= 0) {
        if (isStored()) {
          return false;
        }
        beat(simulation.time());
      }
      if (unsaved().compareTo(settings.checkpoint().every()) >= 0) {
        save(simulation);
      }
      advance(simulation);
    }
  }

  /** Advances once, on whichever device is best now. Only the portable arithmetic can move. */
  private void advance(Simulation simulation) {
    boolean movable =
        Stream.of(simulation.device(), seat.device())
            .allMatch(each -> each.arithmetic() == Arithmetic.PORTABLE);
    try {
      Device best = movable ? seat.bestDevice() : seat.device();
      if (movable && !best.equals(placed)) {
        Provenance soFar = provenance(simulation);
        simulation.moveTo(best);
        earlier = soFar;
        arrived = System.nanoTime();
        placed = best;
      }
      simulation.useThreads(seat.threads());
      double before = simulation.time();
      settings.watcher().advance(run, simulation);
      seat.credit(simulation.device(), simulation.time() - before);
    } catch (DeviceFailedException e) {
      placed = null;
      save(simulation);
      if (!movable || !seat.leaveFailedDevice()) {
        throw e;
      }
      warnOnce(e.getMessage() + ". Its runs go on from where they were.");
    }
  }

  private boolean lacks(StoredRun stored, Observer observer, Run asked) {
    Observation.Definition wanted = Observation.Definition.of(observer);
    trajectory.recall(observer.name(), wanted, stored);
    return store
        .observations()
        .read(observer.name(), asked.id())
        .filter(
            values ->
                values.definition().serves(wanted, stored.provenance())
                    && stored.agreesWith(values))
        .filter(
            values ->
                stored
                    .header()
                    .isFarEnough(values.end(), asked.parameters(), settings.stopsEarly()))
        .isEmpty();
  }

  private static Sample firstSample(Run run, StoredRun old, PooledRun seat) {
    Device device = old.provenance().deviceLike(seat.device());
    try (Simulation start = Simulation.start(run.parameters(), run.seed(), device)) {
      return start.samples().get(0);
    }
  }

  private void requireSame(StoredRun stored, List<Sample> samples, int from) {
    for (int i = from; i < Math.min(samples.size(), stored.samples().size()); i++) {
      if (!samples.get(i).equals(stored.samples().get(i))) {
        throw new IllegalStateException(
            "its observables were not added: with "
                + device
                + " it departs at t = "
                + samples.get(i).time()
                + " from the stored run, which was computed by "
                + stored.provenance().maker());
      }
    }
  }

  private boolean stopsAt(Simulation simulation) {
    StopRule rule = settings.stopRule();
    List<Sample> samples = simulation.samples();
    // Another trajectory takes the stored one's place only if it is longer.
    boolean tooShort =
        held != null
            && (departed || simulation.arithmetic() != held.provenance().arithmetic())
            && samples.size() <= held.samples().size();
    return rule != null && !tooShort && rule.stops(run.parameters(), samples);
  }

  private CancellationException leave(Simulation simulation) {
    // Clear the interrupt flag, which makes file reads fail. Spark sets it on the slower of two
    // duplicate tasks.
    Thread.interrupted();
    if (unsaved().compareTo(BRIEF) > 0 && !isStored()) {
      save(simulation);
    }
    return new CancellationException();
  }

  private void publish(Simulation simulation) {
    Provenance provenance = provenance(simulation);
    // Save the final state before storing the run: after that, no sweep would come back to save it.
    if (settings.checkpoint().keepFinal()) {
      save(simulation);
    }
    trajectory.publish(
        repeated == null ? new StoredRun(run, provenance, simulation.samples()) : repeated,
        observations.all());
    store.failures().clear(run);
    if (!settings.checkpoint().keepFinal()) {
      // When repeating a stored run, stop one step short, to spare a final state that an earlier
      // sweep kept.
      store
          .checkpoints()
          .removeUpTo(
              run, simulation.time() - (repeated == null ? 0 : run.parameters().timeStep()));
    }
  }

  private void save(Simulation simulation) {
    observations.save();
    store.checkpoints().save(run, simulation, provenance(simulation));
    lastSave = System.nanoTime();
  }

  private Duration unsaved() {
    return Duration.ofNanos(System.nanoTime() - lastSave);
  }

  private boolean isStored() {
    // A copy stored by a duplicate task may lack the observables, so an attempt that measures them
    // always continues.
    return settings.observables().isEmpty()
        && Stream.of(Depth.FOOTERS, Depth.CONTENTS)
            .allMatch(
                depth ->
                    store
                        .runs()
                        .header(run.id(), depth)
                        .filter(stored -> stored.covers(run.parameters(), settings.stopsEarly()))
                        .isPresent());
  }

  private void beat(double time) {
    hasBeaten = true;
    advise(() -> store.heartbeats().record(Heartbeat.now(run, time, context.sweepId())));
    nextBeat = System.nanoTime() + Heartbeats.INTERVAL.toNanos();
  }

  /**
   * Runs a heartbeat update. A failure only warns, since it is no reason to lose the run's
   * progress.
   */
  private void advise(Runnable bookkeeping) {
    try {
      bookkeeping.run();
    } catch (StoreException e) {
      warnOnce(String.valueOf(e.getMessage()));
    }
  }

  private void warnOnce(String warning) {
    if (!warnings.contains(warning)) {
      warnings.add(warning);
    }
  }

  private Provenance provenance(Simulation simulation) {
    double seconds = (System.nanoTime() - arrived) * 1e-9;
    Provenance now = Provenance.of(simulation, seconds);
    return earlier == null ? now : earlier.then(now);
  }
}
