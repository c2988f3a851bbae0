package org.topoflock.internal.sweep.task;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.extension.Observer;
import org.topoflock.internal.store.Checkpoints;
import org.topoflock.internal.store.runs.Observation;
import org.topoflock.internal.store.runs.ObservationFiles;
import org.topoflock.model.Sample;
import org.topoflock.model.SwarmState;
import org.topoflock.simulation.Simulation;

/** What the observables of a sweep have measured in one attempt at a run. */
final class RunObservations {
  private final ObservationFiles files;
  private final Run run;
  private final Map<Observer, List<double[]>> rows = new LinkedHashMap<>();

  RunObservations(ObservationFiles files, Run run, List<Observer> observers) {
    this.files = files;
    this.run = run;
    observers.forEach(observer -> rows.put(observer, new ArrayList<>()));
  }

  /** Loads the values saved for a resumed simulation. Returns false if some are missing. */
  boolean resume(Simulation simulation) {
    List<Sample> samples = simulation.samples();
    // If the simulation is still at its last sample, that one can be measured again and need not be
    // saved.
    int needed =
        samples.size() - (samples.get(samples.size() - 1).time() == simulation.time() ? 1 : 0);
    Map<Observer, List<double[]>> saved = new HashMap<>();
    for (Observer observer : rows.keySet()) {
      Stream.of(
              Checkpoints.pathOfObservation(run, observer.name()),
              ObservationFiles.pathOf(observer.name(), run.id()))
          .flatMap(path -> files.readFile(observer.name(), path).stream())
          .filter(held -> held.definition().equals(Observation.Definition.of(observer)))
          .map(held -> held.matching(samples).rows())
          .filter(held -> held.size() >= needed)
          .findFirst()
          .ifPresent(held -> saved.put(observer, new ArrayList<>(held)));
    }
    if (saved.size() < rows.size() && needed > 0) {
      return false;
    }
    rows.putAll(saved);
    return true;
  }

  /** Measures the simulation's last sample, if it is new. Call it after every advance. */
  void catchUp(Simulation simulation) {
    List<Sample> samples = simulation.samples();
    Sample last = samples.get(samples.size() - 1);
    SwarmState swarm = simulation.state();
    for (Map.Entry<Observer, List<double[]>> each : rows.entrySet()) {
      if (each.getValue().size() < samples.size()) {
        each.getValue()
            .add(Observation.row(last, each.getKey().measure(run.parameters(), last, swarm)));
      }
    }
  }

  /** Keeps the values so far beside the run's checkpoint. */
  void save() {
    all()
        .forEach(
            each ->
                files.writeFile(Checkpoints.pathOfObservation(run, each.name()), run.id(), each));
  }

  List<Observation> all() {
    return rows.entrySet().stream()
        .map(
            each ->
                new Observation(
                    each.getKey().name(),
                    Observation.Definition.of(each.getKey()),
                    each.getValue()))
        .toList();
  }
}
