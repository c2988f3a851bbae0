package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.internal.outcome.State;
import org.topoflock.internal.statistics.Counts;
import org.topoflock.internal.store.runs.Observation;

/**
 * All that the statistics need of the runs at one point. Executors add runs to tallies of their own
 * and then merge these, so a point's runs never have to meet in one place. Times and paths are kept
 * as counts; only the rates take a few numbers for each run. Each part does its own counting.
 */
public final class Tally implements Serializable {
  private static final long serialVersionUID = 1;

  /** The report draws the GOP of the runs with the lowest seeds. */
  private static final int MOST_TRACES = 100;

  /** The counts for each variant of the thresholds: as set, tightened and loosened. */
  final List<EventCounts> variants =
      List.of(new EventCounts(), new EventCounts(), new EventCounts());

  final Arrivals arrivals = new Arrivals();
  final TypicalRuns typicalRuns = new TypicalRuns();
  final Cautions cautions = new Cautions();
  final Counts<DefectHistory> defects = new Counts<>();
  final Counts<State> firstStates = new Counts<>();
  final Counts<Double> durations = new Counts<>();
  final NavigableMap<Long, GopTrace> traces = new TreeMap<>();
  final Map<State, SideModeTally> growths = new HashMap<>();
  private final Map<Measurements.Key, Measurements> measurements = new HashMap<>();

  /** The latest time at which a run of these durations can confirm an event. */
  double confirmableUntil;

  /** Adds a run that has no observables. */
  public RunOutcome add(WatchedRun watched, AnalysisSettings settings) {
    return add(watched, List.of(), settings);
  }

  /** Adds a run, and returns its row of the table of outcomes. */
  public RunOutcome add(WatchedRun watched, List<Observation> observed, AnalysisSettings settings) {
    Run run = watched.run();
    List<Outcome> outcomes =
        settings.variants(run.parameters()).stream().map(watched::outcome).toList();
    for (int i = 0; i < outcomes.size(); i++) {
      variants.get(i).add(watched, outcomes.get(i));
    }
    Outcome outcome = outcomes.get(0);
    arrivals.add(watched, outcome);
    typicalRuns.add(run.seed(), outcome);
    cautions.add(watched, outcome);
    DefectHistory.of(watched, outcome, observed).ifPresent(defects::add);
    firstStates.add(outcome.firstState());
    durations.add(run.parameters().duration());
    traces.put(run.seed(), new GopTrace(watched.samples(), watched.stoppedEarly()));
    dropSpareTraces();
    Agreement.rates(run.parameters(), outcome)
        .forEach(
            (key, rate) -> measurements.computeIfAbsent(key, k -> new Measurements()).add(rate));
    if (outcome.firstState().isTwisted()) {
      SideModeTally own = new SideModeTally(watched, outcome, settings.thresholds());
      growths.merge(outcome.firstState(), own, SideModeTally::addAll);
    }
    confirmableUntil =
        Math.max(confirmableUntil, Outcome.horizon(run.parameters(), settings.thresholds()));
    return new RunOutcome(
        run,
        watched.engine(),
        watched.arithmetic(),
        watched.stoppedEarly(),
        watched.breakdown(),
        outcome);
  }

  public Tally addAll(Tally other) {
    for (int i = 0; i < variants.size(); i++) {
      variants.get(i).addAll(other.variants.get(i));
    }
    arrivals.addAll(other.arrivals);
    typicalRuns.addAll(other.typicalRuns);
    cautions.addAll(other.cautions);
    defects.addAll(other.defects);
    firstStates.addAll(other.firstStates);
    durations.addAll(other.durations);
    traces.putAll(other.traces);
    dropSpareTraces();
    other.measurements.forEach(
        (key, values) -> measurements.merge(key, values, Measurements::addAll));
    other.growths.forEach((state, more) -> growths.merge(state, more, SideModeTally::addAll));
    confirmableUntil = Math.max(confirmableUntil, other.confirmableUntil);
    return this;
  }

  Measurements measurements(String quantity, State state) {
    return measurements.getOrDefault(new Measurements.Key(quantity, state), new Measurements());
  }

  private void dropSpareTraces() {
    while (traces.size() > MOST_TRACES) {
      traces.pollLastEntry();
    }
  }
}
