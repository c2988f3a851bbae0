package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.internal.outcome.SideModes;
import org.topoflock.internal.outcome.State;
import org.topoflock.internal.statistics.Counts;
import org.topoflock.internal.statistics.Lifetime;
import org.topoflock.model.Parameters;

/**
 * All that the statistics need of the runs at one point. Executors add runs to tallies of their own
 * and then merge these, so a point's runs never have to meet in one place. Times and paths are kept
 * as counts; only the rates take a few numbers for each run.
 */
public final class Tally implements Serializable {
  private static final long serialVersionUID = 1;

  /** The report draws the GOP of the runs with the lowest seeds. */
  private static final int MOST_TRACES = 100;

  /** A path and a persistence time, which together pick a path's typical run. */
  record Ending(String path, double persistence) implements Serializable {}

  /** The key of a measurement: a quantity, and the state in which it was measured. */
  record Measured(String quantity, State state) implements Serializable {}

  /** The counts for each variant of the thresholds: as set, tightened and loosened. */
  final List<EventCounts> variants =
      List.of(new EventCounts(), new EventCounts(), new EventCounts());

  final EventTimes arrivals = new EventTimes();
  final Map<String, Counts<Lifetime>> arrivalsByKind = new TreeMap<>();
  final Counts<State> firstStates = new Counts<>();
  final Counts<Ending> endings = new Counts<>();
  final Map<Ending, Long> lowestSeeds = new HashMap<>();
  final Counts<String> engines = new Counts<>();
  final Counts<Double> durations = new Counts<>();
  final NavigableMap<Long, GopTrace> traces = new TreeMap<>();
  final Map<State, Growths> growths = new HashMap<>();
  private final Map<Measured, Measurements> measurements = new HashMap<>();

  /** The latest time at which a run of these durations can confirm an event. */
  double confirmableUntil;

  /** The runs that stopped early, and those of them whose flock these thresholds do not confirm. */
  int stopped;

  int stoppedTooSoon;

  /** Adds a run, and returns its row of the table of outcomes. */
  public RunOutcome add(WatchedRun watched, AnalysisSettings settings) {
    Run run = watched.run();
    List<Outcome> outcomes =
        settings.variants(run.parameters()).stream().map(watched::outcome).toList();
    for (int i = 0; i < outcomes.size(); i++) {
      variants.get(i).add(watched, outcomes.get(i));
    }
    Outcome outcome = outcomes.get(0);
    arrivals.add(outcome.arrival(), watched.stoppedEarly());
    outcome
        .nextState()
        .map(next -> outcome.firstState().label() + " > " + next.label())
        .ifPresent(
            kind ->
                arrivalsByKind.computeIfAbsent(kind, k -> new Counts<>()).add(outcome.arrival()));
    firstStates.add(outcome.firstState());
    Ending ending = new Ending(outcome.path(), outcome.persistence().time());
    endings.add(ending);
    lowestSeeds.merge(ending, run.seed(), Math::min);
    engines.add(watched.rounding());
    durations.add(run.parameters().duration());
    stopped += watched.stoppedEarly() ? 1 : 0;
    stoppedTooSoon += watched.stoppedEarly() && !outcome.flocked() ? 1 : 0;
    traces.put(run.seed(), new GopTrace(watched.samples(), watched.stoppedEarly()));
    dropSpareTraces();
    Agreement.rates(run.parameters(), outcome)
        .forEach(
            (measured, rate) ->
                measurements.computeIfAbsent(measured, m -> new Measurements()).add(rate));
    if (outcome.firstState().isTwisted()) {
      growths.merge(outcome.firstState(), growthsOf(watched, outcome, settings), Growths::addAll);
    }
    confirmableUntil =
        Math.max(confirmableUntil, Outcome.horizon(run.parameters(), settings.thresholds()));
    return new RunOutcome(
        run, watched.engine(), watched.arithmetic(), watched.stoppedEarly(), outcome);
  }

  public Tally addAll(Tally other) {
    for (int i = 0; i < variants.size(); i++) {
      variants.get(i).addAll(other.variants.get(i));
    }
    arrivals.addAll(other.arrivals);
    other.arrivalsByKind.forEach(
        (kind, times) -> arrivalsByKind.merge(kind, times, Counts::addAll));
    firstStates.addAll(other.firstStates);
    endings.addAll(other.endings);
    other.lowestSeeds.forEach((ending, seed) -> lowestSeeds.merge(ending, seed, Math::min));
    engines.addAll(other.engines);
    durations.addAll(other.durations);
    stopped += other.stopped;
    stoppedTooSoon += other.stoppedTooSoon;
    traces.putAll(other.traces);
    dropSpareTraces();
    other.measurements.forEach(
        (key, values) -> measurements.merge(key, values, Measurements::addAll));
    other.growths.forEach((state, more) -> growths.merge(state, more, Growths::addAll));
    confirmableUntil = Math.max(confirmableUntil, other.confirmableUntil);
    return this;
  }

  Measurements measurements(String quantity, State state) {
    return measurements.getOrDefault(new Measured(quantity, state), new Measurements());
  }

  private static Growths growthsOf(WatchedRun watched, Outcome outcome, AnalysisSettings settings) {
    Parameters run = watched.run().parameters();
    return new Growths(
        watched.run().seed(),
        SideModes.nearestTwist(run, watched.samples().get(0), outcome.firstState()),
        SideModes.of(run, watched.samples(), outcome.episodes().get(0), settings.thresholds()));
  }

  private void dropSpareTraces() {
    while (traces.size() > MOST_TRACES) {
      traces.pollLastEntry();
    }
  }
}
