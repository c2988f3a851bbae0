package org.topoflock.internal.sweep.task;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Checkpoints.Resumed;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.files.StoreException;
import org.topoflock.internal.store.records.Heartbeats;
import org.topoflock.internal.store.records.Heartbeats.Heartbeat;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.internal.store.runs.RunFiles.Depth;
import org.topoflock.internal.store.runs.RunHeader;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.internal.sweep.progress.Workload;
import org.topoflock.model.Sample;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.Simulation;

/** One stretch of work on a run: from its start or its last checkpoint to its file in the store. */
final class RunAttempt {
  /** Less work than this is cheaper to repeat than to write a file about. */
  private static final Duration BRIEF = Duration.ofMillis(500);

  /** What the process around a sitting asks of it and tells it, between slices. */
  interface TaskControl {
    boolean mustStop();

    int threads();

    void report(double resumedShare, double gainedShare);
  }

  private final Assignment assignment;
  private final Store store;
  private final SweepSettings settings;
  private final Run run;
  private final Device device;
  private final TaskControl control;
  private final List<String> warnings = new ArrayList<>();
  private final long began = System.nanoTime();
  private long lastSave = began;
  private long nextBeat = began + BRIEF.toNanos();
  private boolean hasBeaten;
  private @Nullable Provenance earlier;

  /** The end of the shorter run that the store holds, which this one must pass to replace it. */
  private double storedEnd = -1;

  RunAttempt(Assignment assignment, Run run, Device device, TaskControl control) {
    this.assignment = assignment;
    this.store = assignment.store();
    this.settings = assignment.settings();
    this.run = run;
    this.device = device;
    this.control = control;
  }

  /**
   * Takes the run to its end.
   *
   * @throws CancellationException once it has saved itself, if it was told to stop
   */
  TaskResult complete() {
    if (isStored()) {
      return TaskResult.of(TaskResult.Kind.FOUND);
    }
    if (Workload.of(run.parameters()) > BRIEF.toMillis() * 1e-3) {
      beat(0);
    }
    try (Simulation simulation = open()) {
      double resumed = simulation.progress();
      if (!advanceToEnd(simulation, resumed)) {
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
    Optional<Resumed> resumed = store.checkpoints().resume(run, device, warnings::add);
    if (resumed.isPresent()) {
      earlier = resumed.get().earlier();
      return resumed.get().simulation();
    }
    return run.start(device, store.initialParticles()::read);
  }

  /** False if somebody else finished the run meanwhile. */
  private boolean advanceToEnd(Simulation simulation, double resumed) {
    int judged = 0;
    while (true) {
      List<Sample> samples = simulation.samples();
      boolean last = simulation.finished() || (samples.size() > judged && stopsAt(samples));
      settings.watcher().look(store, run, device, simulation, last);
      if (last) {
        return true;
      }
      judged = samples.size();
      control.report(resumed, simulation.progress() - resumed);
      if (control.mustStop()) {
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
      simulation.useThreads(control.threads());
      settings.watcher().advance(run, simulation);
    }
  }

  private boolean stopsAt(List<Sample> samples) {
    StopRule rule = settings.stopRule();
    return rule != null
        && samples.get(samples.size() - 1).time() > storedEnd
        && rule.stops(run.parameters(), samples);
  }

  private CancellationException leave(Simulation simulation) {
    // Spark interrupts the slower of two twins, and files cannot be read with the flag set.
    Thread.interrupted();
    if (unsaved().compareTo(BRIEF) > 0 && !isStored()) {
      save(simulation);
    }
    return new CancellationException();
  }

  private void publish(Simulation simulation) {
    Provenance provenance = provenance();
    // The final state comes first: once the run is stored, no sweep would come back for it.
    if (settings.checkpoint().keepFinal()) {
      save(simulation);
    }
    store.runs().publish(new StoredRun(run, provenance, simulation.samples()));
    store.failures().clear(run);
    if (!settings.checkpoint().keepFinal()) {
      store.checkpoints().removeUpTo(run, simulation.time());
    }
  }

  private void save(Simulation simulation) {
    store.checkpoints().save(run, simulation, provenance());
    lastSave = System.nanoTime();
  }

  private Duration unsaved() {
    return Duration.ofNanos(System.nanoTime() - lastSave);
  }

  private boolean isStored() {
    Optional<RunHeader> stored = store.runs().header(run.id(), Depth.FOOTERS);
    storedEnd = stored.map(RunHeader::endTime).orElse(-1.0);
    if (stored.isEmpty() || !stored.get().covers(run.parameters(), settings.stopsEarly())) {
      return false;
    }
    boolean sound = store.runs().header(run.id(), Depth.CONTENTS).isPresent();
    storedEnd = sound ? storedEnd : -1;
    return sound;
  }

  private void beat(double time) {
    hasBeaten = true;
    advise(() -> store.heartbeats().record(Heartbeat.now(run, time, assignment.sweepId())));
    nextBeat = System.nanoTime() + Heartbeats.INTERVAL.toNanos();
  }

  /** A heartbeat is not worth the run's progress, so a failure to write one only warns. */
  private void advise(Runnable bookkeeping) {
    try {
      bookkeeping.run();
    } catch (StoreException e) {
      String warning = String.valueOf(e.getMessage());
      if (!warnings.contains(warning)) {
        warnings.add(warning);
      }
    }
  }

  private Provenance provenance() {
    double seconds = (System.nanoTime() - began) * 1e-9;
    Provenance now = Provenance.of(device.engine(), device.name(), seconds);
    return earlier == null ? now : earlier.then(now);
  }
}
