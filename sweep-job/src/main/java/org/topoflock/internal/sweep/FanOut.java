package org.topoflock.internal.sweep;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaSparkContext;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.sweep.task.RunReports;
import org.topoflock.internal.sweep.task.RunTask;
import org.topoflock.internal.sweep.task.SweepContext;
import org.topoflock.internal.sweep.task.TaskResult;

/** Sends runs to the executors until each is in the store or has failed. */
final class FanOut {
  /** Limits the size of a Spark job, since the driver holds a few kilobytes for each task. */
  private static final int RUNS_A_JOB = 50_000;

  /**
   * If more runs than this in a row use up their Spark attempts, the cluster is at fault and the
   * sweep ends.
   */
  private static final int MOST_CRASHES = 3;

  /** Spark names the task that ended a job only in its message. */
  private static final Pattern CULPRIT = Pattern.compile("Task (\\d+) in stage \\S+ failed");

  private final JavaSparkContext spark;
  private final SweepContext context;
  private final ProgressMeter meter;
  private final SweepListener listener;
  private final int runsATask;
  private final Set<Run> waiting;
  private final Set<Run> busyElsewhere = new HashSet<>();

  /** Runs that shared a task which crashed. They go singly, to find the one at fault. */
  private final Set<Run> suspects = new HashSet<>();

  private final Set<String> warned = new HashSet<>();
  private final Map<Run, String> failed = new LinkedHashMap<>();
  private int simulated;
  private int crashes;

  FanOut(
      JavaSparkContext spark,
      SweepContext context,
      List<Run> ordered,
      int runsATask,
      ProgressMeter meter,
      SweepListener listener) {
    this.spark = spark;
    this.context = context;
    this.runsATask = runsATask;
    this.meter = meter;
    this.listener = listener;
    waiting = new LinkedHashSet<>(ordered);
  }

  Sweep.Result complete() {
    while (!waiting.isEmpty()) {
      boolean patient = busyElsewhere.containsAll(waiting);
      if (patient) {
        listener.note("Waiting for another sweep, which is working on the remaining runs.");
      }
      List<Run> next =
          waiting.stream()
              .filter(run -> patient || !busyElsewhere.contains(run))
              .limit(RUNS_A_JOB)
              .toList();
      List<Run> doubtful = next.stream().filter(suspects::contains).toList();
      submit(doubtful.isEmpty() ? next : doubtful, doubtful.isEmpty() ? runsATask : 1, patient);
    }
    listener.progress(meter.read());
    return new Sweep.Result(simulated, List.copyOf(failed.keySet()));
  }

  /** The runs that have failed, with their reasons. */
  Map<Run, String> failures() {
    return failed;
  }

  private void submit(List<Run> runs, int mostInATask, boolean patient) {
    List<List<RunTask.Ranked>> bundles =
        Bundles.of(runs, Preflight.plannedSlots(spark), mostInATask);
    RunReports accumulator = new RunReports();
    spark.sc().register(accumulator);
    TaskReports reports = new TaskReports(accumulator);
    spark.sc().addSparkListener(reports);
    try {
      new StreamingJob<>(spark, bundles, new RunTask(context, patient, accumulator)::call)
          .await(this::receiveAll, () -> tick(runs, reports));
    } catch (SparkException e) {
      blame(bundles, e);
    } finally {
      // Not on this thread: an interrupt would leave Spark's listener queue stuck for later jobs.
      CompletableFuture.runAsync(() -> spark.sc().removeSparkListener(reports)).join();
    }
  }

  private void tick(List<Run> runs, TaskReports reports) {
    for (RunReports.Report report : reports.take()) {
      Run run = runs.get(report.rank());
      if (report.result() != null) {
        receive(run, report.result());
      } else if (waiting.contains(run)) {
        meter.advanced(run, report.resumed(), report.gained());
      }
    }
    if (!waiting.isEmpty()) {
      listener.progress(meter.read());
    }
  }

  private void receiveAll(List<RunTask.Ranked> bundle, List<TaskResult> results) {
    for (int index = 0; index < bundle.size(); index++) {
      receive(bundle.get(index).run(), results.get(index));
    }
  }

  /** A result can come twice: with a heartbeat, and when its task ends. */
  private void receive(Run run, TaskResult outcome) {
    if (!waiting.contains(run)) {
      return;
    }
    crashes = 0;
    outcome.warnings().stream().filter(warned::add).forEach(listener::warn);
    if (outcome.kind() == TaskResult.Kind.BUSY) {
      busyElsewhere.add(run);
    } else {
      settle(run, outcome);
    }
  }

  private void settle(Run run, TaskResult outcome) {
    waiting.remove(run);
    meter.ended(run, outcome.gained(), outcome.kind() != TaskResult.Kind.FAILED);
    if (outcome.kind() == TaskResult.Kind.SIMULATED) {
      simulated++;
    } else if (outcome.kind() == TaskResult.Kind.FAILED) {
      failed.put(run, outcome.reason());
      if (!context.parents().containsKey(run)) {
        listener.warn(
            "run %s (%s seed=%s) failed: %s"
                .formatted(run.id(), run.parameters(), run.seed(), outcome.reason()));
      }
    }
  }

  /**
   * Records as failed the run whose task aborted the job. A run that crashes every executor cannot
   * record that itself.
   */
  private void blame(List<List<RunTask.Ranked>> bundles, SparkException failure) {
    Matcher culprit = CULPRIT.matcher(StreamingJob.firstLine(failure));
    if (StreamingJob.ownCause(failure).isPresent() || !culprit.find() || ++crashes > MOST_CRASHES) {
      throw StreamingJob.explain(failure);
    }
    List<RunTask.Ranked> bundle = bundles.get(Integer.parseInt(culprit.group(1)));
    Run run = bundle.get(0).run();
    if (bundle.size() > 1 || !waiting.contains(run)) {
      bundle.forEach(each -> suspects.add(each.run()));
      return;
    }
    String reason = StreamingJob.firstLine(failure).substring(culprit.start());
    context.recordFailure(run, reason);
    settle(run, TaskResult.failed(reason));
  }
}
