package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.internal.outcome.State;
import org.topoflock.model.Parameters;

/** The runs at one point, in order of seed. It stays on the executor that gathered it. */
public record Ensemble(Point point, List<RunSummary> runs) implements Serializable {
  public Ensemble {
    runs = List.copyOf(runs);
  }

  /** Needs a run or an absence. */
  public static Ensemble of(Iterable<RunSummary> finished, @Nullable Absences absences) {
    List<RunSummary> runs = new ArrayList<>();
    finished.forEach(runs::add);
    runs.sort(Comparator.comparingLong(RunSummary::seed));
    Parameters longest =
        runs.isEmpty() && absences != null
            ? absences.longest()
            : runs.stream()
                .map(RunSummary::parameters)
                .max(Comparator.comparingDouble(Parameters::duration))
                .orElseThrow();
    int failed = absences == null ? 0 : absences.failed();
    int missing = absences == null ? 0 : absences.missing();
    List<String> cautions = cautions(runs, longest, missing);
    return new Ensemble(new Point(longest, runs.size(), failed, missing, cautions), runs);
  }

  public List<Outcome> outcomes() {
    return runs.stream().map(RunSummary::outcome).toList();
  }

  /** The runs of each path, the commonest path first. */
  public Map<String, List<RunSummary>> byPath() {
    return grouped(run -> run.outcome().path());
  }

  /** The outcomes that began in the commonest first state, whose rates can be averaged. */
  List<Outcome> alike() {
    return grouped(run -> run.outcome().firstState().toString()).values().stream()
        .limit(1)
        .flatMap(List::stream)
        .map(RunSummary::outcome)
        .toList();
  }

  private Map<String, List<RunSummary>> grouped(Function<RunSummary, String> key) {
    Map<String, List<RunSummary>> groups = new LinkedHashMap<>();
    runs.stream()
        .collect(Collectors.groupingBy(key, TreeMap::new, Collectors.toList()))
        .entrySet()
        .stream()
        .sorted(Comparator.comparingInt(group -> -group.getValue().size()))
        .forEachOrdered(group -> groups.put(group.getKey(), group.getValue()));
    return groups;
  }

  private static List<String> cautions(List<RunSummary> runs, Parameters longest, int missing) {
    List<String> cautions = new ArrayList<>();
    if (runs.isEmpty()) {
      cautions.add("no run has finished");
    }
    Map<String, Long> engines =
        runs.stream()
            .collect(
                Collectors.groupingBy(RunSummary::engine, TreeMap::new, Collectors.counting()));
    if (engines.size() > 1) {
      cautions.add(
          engines.entrySet().stream()
              .map(engine -> engine.getValue() + " " + engine.getKey())
              .collect(Collectors.joining(", ", "mixes engines (", ")")));
    }
    long shorter =
        runs.stream()
            .filter(r -> !r.stoppedEarly() && r.parameters().duration() < longest.duration())
            .count();
    if (shorter > 0) {
      cautions.add(
          Messages.count(shorter, "run") + " had a shorter duration, and less time to change");
    }
    List<RunSummary> stopped = runs.stream().filter(RunSummary::stoppedEarly).toList();
    if (missing > 0 && !stopped.isEmpty()) {
      cautions.add("runs that stop early finish first, so this unfinished point favours them");
    }
    long doubtful =
        stopped.stream()
            .filter(r -> !r.outcome().lastEpisode().state().equals(State.FLOCK))
            .count();
    if (doubtful > 0) {
      cautions.add(
          Messages.count(doubtful, "run") + " stopped early, but as no flock by these thresholds");
    }
    return cautions;
  }
}
