package org.topoflock.internal.adaptive;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.topoflock.internal.adaptive.SeedTarget.Standing;
import org.topoflock.internal.adaptive.SeedTarget.Verdict;
import org.topoflock.internal.analysis.Tasks;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.ensemble.WatchedRun;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.outcome.Outcome;
import org.topoflock.internal.outcome.State;
import org.topoflock.internal.outcome.Thresholds;
import org.topoflock.internal.statistics.Lifetime;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.model.Parameters;
import scala.Tuple2;

/**
 * Adds seeds in rounds until each point meets a target.
 *
 * <p>A point is judged on exactly the runs asked for so far, once all have finished, and on nothing
 * else that the store holds. So quick runs are not favoured, and a sweep that was interrupted takes
 * the same decisions again without having recorded any.
 */
public record SeedRounds(
    JavaSparkContext spark,
    Store store,
    SeedTarget target,
    Thresholds thresholds,
    Consumer<String> notes) {

  /** Simulates runs and stores them. */
  @FunctionalInterface
  public interface Simulator {
    /** Blocks until every run has ended, and returns those that failed. */
    List<Run> simulate(List<Run> runs);
  }

  private record Reading(Lifetime persistence, String path) implements Serializable {}

  /** Simulates the design as the first round, and then more seeds wherever seeds matter. */
  public void complete(List<Run> design, Simulator simulator) {
    Map<Parameters, List<Run>> open = new LinkedHashMap<>();
    design.stream()
        .filter(run -> !run.parameters().isDeterministic())
        .forEach(run -> open.computeIfAbsent(run.parameters(), p -> new ArrayList<>()).add(run));
    Map<Run, Reading> readings = new HashMap<>();
    Map<Standing, Integer> closed = new EnumMap<>(Standing.class);
    List<Run> round = design;
    for (int number = 2; !round.isEmpty(); number++) {
      Set<Parameters> failed = new HashSet<>();
      simulator.simulate(round).forEach(run -> failed.add(run.parameters()));
      failed.retainAll(open.keySet());
      // Judging a point without its failed runs would make the decision depend on the failure.
      failed.forEach(open::remove);
      failed.forEach(point -> closed.merge(Standing.GROWING, 1, Integer::sum));
      readings.putAll(
          read(round.stream().filter(run -> open.containsKey(run.parameters())).toList()));
      round = new ArrayList<>();
      for (Parameters point : List.copyOf(open.keySet())) {
        List<Run> runs = open.getOrDefault(point, List.of());
        List<Reading> known = runs.stream().map(readings::get).toList();
        Verdict verdict =
            target.judge(
                known.stream().map(Reading::persistence).toList(),
                known.stream().map(Reading::path).toList());
        if (verdict.standing() == Standing.GROWING) {
          List<Run> more = nextSeeds(point, runs, verdict.runs() - runs.size());
          runs.addAll(more);
          round.addAll(more);
        } else {
          open.remove(point);
          closed.merge(verdict.standing(), 1, Integer::sum);
        }
      }
      if (!round.isEmpty()) {
        notes.accept(
            "Round "
                + number
                + " adds "
                + Messages.count(round.size(), "run")
                + " at "
                + Messages.count(open.size(), "point")
                + ".");
      }
    }
    closed.forEach((standing, count) -> notes.accept(closing(standing, count)));
  }

  /**
   * Runs with the lowest unused seeds, so that a later sweep with a plain {@code seeds = n} can
   * reuse them.
   */
  private static List<Run> nextSeeds(Parameters point, List<Run> runs, int count) {
    Set<Run> taken = new HashSet<>(runs);
    return LongStream.iterate(1, seed -> seed + 1)
        .mapToObj(seed -> new Run(point, seed))
        .filter(run -> !taken.contains(run))
        .limit(count)
        .toList();
  }

  private Map<Run, Reading> read(List<Run> runs) {
    // Copy to locals, so that the lambda does not capture this record, whose Spark context is not
    // serializable.
    Store files = store;
    Thresholds rules = thresholds;
    return Tasks.spread(spark, runs)
        .mapToPair(run -> new Tuple2<>(run, read(files, run, rules)))
        .collectAsMap();
  }

  private static Reading read(Store store, Run run, Thresholds thresholds) {
    StoredRun stored = store.runs().read(RunFiles.nameOf(run.id()), RunFiles.Outlines.SKIP);
    Outcome outcome = WatchedRun.upTo(stored, run.parameters()).outcome(thresholds);
    // A run that is back in its first state is as undecided as one that is still on its way.
    String onward = outcome.returned() ? " > " + State.UNCLASSIFIED.label() : "";
    return new Reading(outcome.persistence(), outcome.path() + onward);
  }

  private String closing(Standing standing, int count) {
    return switch (standing) {
      case MET -> "The target is met at " + Messages.count(count, "point") + ".";
      case CAPPED ->
          "The target is not met at "
              + Messages.count(count, "point")
              + ": target.max-seeds is "
              + target.maxSeeds()
              + ".";
      case TOO_SHORT ->
          "The runs end too soon to meet the target at "
              + Messages.count(count, "point")
              + ": raise duration, not seeds.";
      case GROWING ->
          "No more seeds are added at "
              + Messages.count(count, "point")
              + " until the failed runs succeed.";
    };
  }
}
