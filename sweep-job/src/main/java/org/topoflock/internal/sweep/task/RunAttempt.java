package org.topoflock.internal.sweep.task;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.engine.DeviceFailedException;
import org.topoflock.internal.extension.NamedField;
import org.topoflock.internal.store.Checkpoints.Resumed;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.UnversionedRuns;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.internal.store.runs.RunFiles.Depth;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.sweep.settings.StopRule;
import org.topoflock.internal.sweep.settings.SweepSettings;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.Simulation;

/** One attempt at a run: from its start or its last checkpoint to its files in the store. */
final class RunAttempt {
  /** Work shorter than this is not worth a heartbeat, or a checkpoint on stopping. */
  static final Duration BRIEF = Duration.ofMillis(500);

  private final Store store;
  private final SweepSettings settings;
  private final PooledRun seat;
  private final StoredCopy copy;
  private final Run run;
  private final Device device;
  private final RunObservations observations;
  private final Placement placement;
  private final RunHeartbeat heartbeat;
  private final Set<String> warnings = new LinkedHashSet<>();
  private long lastSave = System.nanoTime();

  RunAttempt(SweepContext context, PooledRun seat) {
    store = context.store();
    settings = context.settings();
    this.seat = seat;
    Run asked = seat.run();
    // The jar that an executor fetched may have been rebuilt since the driver read it.
    NamedField.of(asked.parameters()).ifPresent(NamedField::asLoaded);
    UnversionedRuns.adopt(store, asked, seat.device());
    copy = new StoredCopy(store, settings, asked);
    run = copy.runToSimulate();
    device = copy.deviceLike(seat.device());
    observations = new RunObservations(store.observations(), run, copy.observersToMeasure());
    placement = new Placement(seat, device);
    heartbeat = new RunHeartbeat(context, run, BRIEF, warnings::add);
  }

  /**
   * Takes the run to its end.
   *
   * @throws CancellationException once it has saved itself, if it was told to stop
   */
  TaskResult complete() {
    if (copy.repeated().isPresent() && observations.all().isEmpty()) {
      return TaskResult.of(TaskResult.Kind.FOUND);
    }
    Optional<String> obstacle =
        copy.repeated().flatMap(stored -> stored.provenance().whyUnrepeatable());
    if (obstacle.isPresent()) {
      throw new IllegalStateException("its observables were not added: " + obstacle.get());
    }
    if (Workload.of(run.parameters()) > BRIEF.toMillis() * 1e-3) {
      heartbeat.beat(0);
    }
    try (heartbeat;
        Simulation simulation = open()) {
      double resumed = simulation.progress();
      if (!advanceToEnd(simulation, resumed)) {
        store.trajectory(run.id()).tidy();
        return TaskResult.of(TaskResult.Kind.FOUND);
      }
      publish(simulation);
      simulation
          .breakdown()
          .map(
              why ->
                  "run %s (%s) ended at t = %s, because %s"
                      .formatted(run.id(), run.parameters(), simulation.time(), why))
          .ifPresent(warnings::add);
      return new TaskResult(
          TaskResult.Kind.SIMULATED, simulation.progress() - resumed, "", List.copyOf(warnings));
    }
  }

  private Simulation open() {
    Optional<Resumed> resumed =
        store
            .checkpoints()
            .resume(
                run,
                device,
                simulation -> copy.mayGoOnFrom(simulation) && observations.resume(simulation),
                copy.repeated().isEmpty() ? warnings::add : expected -> {});
    if (resumed.isPresent()) {
      placement.resumeAfter(resumed.get().earlier());
      return resumed.get().simulation();
    }
    return run.start(device, store.initialParticles()::startOf);
  }

  /** Simulates to the end. Returns false if another task or sweep stored the run meanwhile. */
  private boolean advanceToEnd(Simulation simulation, double resumed) {
    int judged = 0;
    while (true) {
      copy.compare(simulation, judged);
      observations.catchUp(simulation);
      boolean last = endsHere(simulation, judged);
      // The stored copy keeps its snapshots until this one has taken its place.
      if (!copy.isDepartedFrom()) {
        settings.watcher().look(store, run, simulation, last);
      }
      if (last) {
        return true;
      }
      judged = simulation.samples().size();
      seat.report(resumed, simulation.progress());
      if (seat.mustStop()) {
        throw leave(simulation);
      }
      if (heartbeat.isDue()) {
        if (isStored()) {
          return false;
        }
        heartbeat.beat(simulation.time());
      }
      if (unsaved().compareTo(settings.checkpoint().every()) >= 0) {
        save(simulation);
      }
      advance(simulation);
    }
  }

  private void advance(Simulation simulation) {
    try {
      placement.moveToBest(simulation);
      double before = simulation.time();
      settings.watcher().advance(run, simulation);
      seat.credit(simulation.device(), simulation.time() - before);
    } catch (DeviceFailedException e) {
      save(simulation);
      if (!placement.leaveFailedDevice()) {
        throw e;
      }
      warnings.add(e.getMessage() + ". Its runs go on from where they were.");
    }
  }

  /** The stop rule has already seen so many samples. */
  private boolean endsHere(Simulation simulation, int judged) {
    List<Sample> samples = simulation.samples();
    Optional<StoredRun> repeated = copy.repeated();
    if (repeated.isPresent()) {
      return samples.size() >= repeated.get().samples().size();
    }
    StopRule rule = settings.stopRule();
    return simulation.finished()
        || (rule != null
            && samples.size() > judged
            && !copy.outlasts(simulation)
            && rule.stops(run.parameters(), samples));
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
    Provenance provenance = placement.provenance(simulation);
    // Save the final state before storing the run: after that, no sweep would come back to save it.
    if (settings.checkpoint().keepFinal()) {
      save(simulation);
    }
    store
        .trajectory(run.id())
        .publish(
            copy.repeated().orElseGet(() -> new StoredRun(run, provenance, simulation.samples())),
            observations.all());
    store.failures().clear(run);
    if (!settings.checkpoint().keepFinal()) {
      // When repeating a stored run, stop one step short, to spare a final state that an earlier
      // sweep kept.
      double spared = copy.repeated().isPresent() ? run.parameters().timeStep() : 0;
      store.checkpoints().removeUpTo(run, simulation.time() - spared);
    }
  }

  private void save(Simulation simulation) {
    observations.save();
    store.checkpoints().save(run, simulation, placement.provenance(simulation));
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
}
