package org.topoflock.internal.sweep;

import static java.util.stream.Collectors.groupingBy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.spark.api.java.JavaSparkContext;
import org.topoflock.internal.design.Moment;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.records.KeptStates.Kept;
import org.topoflock.internal.store.runs.RunFiles;
import org.topoflock.internal.store.runs.RunHeader;
import org.topoflock.internal.sweep.task.SweepContext;

/**
 * Has the executors make the states that a sweep's children go on from, before any of them runs.
 */
record Branching(
    JavaSparkContext spark, SweepContext context, Preflight executors, SweepListener listener) {

  /**
   * Returns the unfinished children whose state could not be made, and records them as failed. The
   * states of finished ones are restored too, since their replays need them.
   */
  List<Run> prepare(List<Run> runs, Predicate<Run> finished) {
    Map<Moment, List<Run>> children = new LinkedHashMap<>();
    for (Run run : runs) {
      Moment.startOf(run.parameters())
          .ifPresent(start -> children.computeIfAbsent(start, any -> new ArrayList<>()).add(run));
    }
    List<Moment> lacking = lackingAmong(List.copyOf(children.keySet()));
    Map<String, String> reasons = make(lacking);
    List<Run> failed = new ArrayList<>();
    for (Moment moment :
        lackingAmong(lacking.stream().filter(each -> reasons.containsKey(each.runId())).toList())) {
      String reason =
          "the state of " + moment + " could not be made: " + reasons.get(moment.runId());
      List<Run> orphans =
          children.getOrDefault(moment, List.of()).stream().filter(finished.negate()).toList();
      listener.warn(
          orphans.isEmpty()
              ? reason
              : Messages.count(orphans.size(), "run") + " failed, because " + reason);
      for (Run child : orphans) {
        context.recordFailure(child, reason);
        failed.add(child);
      }
    }
    return failed;
  }

  private List<Moment> lackingAmong(List<Moment> moments) {
    Store store = context.store();
    List<Moment> lacking = new ArrayList<>();
    executors.run(
        moments,
        moment -> store.initialParticles().has(moment),
        (moment, kept) -> {
          if (!kept) {
            lacking.add(moment);
          }
        });
    return lacking;
  }

  /** Returns why it failed, for each parent where it did. */
  private Map<String, String> make(List<Moment> moments) {
    Map<String, String> reasons = new HashMap<>();
    Map<Run, List<Moment>> parents = new HashMap<>();
    moments.stream()
        .collect(groupingBy(Moment::runId))
        .forEach(
            (id, own) ->
                upToTheLast(own)
                    .ifPresentOrElse(
                        parent -> parents.put(parent, own),
                        () -> reasons.put(id, context.parentStore() + " has no sound file of it")));
    if (!parents.isEmpty()) {
      listener.note(
          "Making %s of %s."
              .formatted(
                  Messages.count(moments.size(), "state"),
                  Messages.count(parents.size(), "parent")));
      List<Run> ordered =
          RunOrder.of(List.copyOf(parents.keySet()), any -> true, Preflight.slots(spark));
      ProgressMeter meter = new ProgressMeter(ordered, ordered, System::nanoTime);
      FanOut fanOut = new FanOut(spark, context.making(parents), ordered, 1, meter, listener);
      fanOut.complete();
      fanOut.failures().forEach((parent, reason) -> reasons.put(parent.id(), reason));
    }
    return reasons;
  }

  /** The parent of some moments, as a run that ends with the last of them. */
  private Optional<Run> upToTheLast(List<Moment> moments) {
    Store source = context.parentStore();
    double last = moments.stream().mapToDouble(Moment::time).max().orElseThrow();
    return source
        .runs()
        .header(moments.get(0).runId(), RunFiles.Depth.FOOTERS)
        .map(RunHeader::run)
        .or(() -> source.keptStates().find(moments.get(0)).map(Kept::parent))
        .map(run -> run.lasting(last));
  }
}
