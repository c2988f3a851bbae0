package org.topoflock.internal.sweep;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.DoubleAccumulator;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.records.FailedRuns.Failure;
import org.topoflock.internal.store.records.Heartbeats;
import org.topoflock.internal.sweep.task.Assignment;
import org.topoflock.internal.sweep.task.RunTask;
import org.topoflock.internal.sweep.task.TaskResult;

/** Sends runs to the executors until each is in the store or has failed. */
final class FanOut {
  /** Limits the size of a Spark job, since the driver holds a few kilobytes for each task. */
  private static final int TASKS_A_JOB = 50_000;

  /**
   * If more runs than this in a row use up their Spark attempts, the cluster is at fault and the
   * sweep ends.
   */
  private static final int MOST_CRASHES = 3;

  /** Spark names the task that ended a job only in its message. */
  private static final Pattern CULPRIT = Pattern.compile("Task (\\d+) in stage \\S+ failed");

  private final JavaSparkContext spark;
  private final Assignment assignment;
  private final ProgressMeter meter;
  private final SweepListener listener;
  private final Set<Run> waiting;
  private final Set<Run> busyElsewhere = new HashSet<>();
  private final List<Run> failed = new ArrayList<>();
  private int simulated;
  private int crashes;

  FanOut(
      JavaSparkContext spark,
      Assignment assignment,
      List<Run> ordered,
      ProgressMeter meter,
      SweepListener listener) {
    this.spark = spark;
    this.assignment = assignment;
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
      submit(
          waiting.stream()
              .filter(run -> patient || !busyElsewhere.contains(run))
              .limit(TASKS_A_JOB)
              .toList(),
          patient);
    }
    listener.progress(meter.read());
    return new Sweep.Result(simulated, failed);
  }

  private void submit(List<Run> runs, boolean patient) {
    DoubleAccumulator resumed = spark.sc().doubleAccumulator();
    DoubleAccumulator gained = spark.sc().doubleAccumulator();
    TaskReports reports = new TaskReports(resumed, gained);
    spark.sc().addSparkListener(reports);
    try {
      new StreamingJob<>(spark, runs, new RunTask(assignment, patient, resumed, gained)::call)
          .await(this::receive, () -> tick(runs, reports));
    } catch (SparkException e) {
      blame(runs, e);
    } finally {
      spark.sc().removeSparkListener(reports);
    }
  }

  private void tick(List<Run> runs, TaskReports reports) {
    reports
        .take()
        .forEach(
            (partition, report) -> {
              if (waiting.contains(runs.get(partition))) {
                meter.advanced(runs.get(partition), report.resumed(), report.gained());
              }
            });
    if (!waiting.isEmpty()) {
      listener.progress(meter.read());
    }
  }

  private void receive(Run run, TaskResult outcome) {
    crashes = 0;
    outcome.warnings().forEach(listener::warn);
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
      failed.add(run);
      listener.warn(
          "run %s (%s seed=%s) failed: %s"
              .formatted(run.id(), run.parameters(), run.seed(), outcome.reason()));
    }
  }

  /**
   * Records as failed the run whose task aborted the job. A run that crashes every executor cannot
   * record that itself.
   */
  private void blame(List<Run> runs, SparkException failure) {
    Matcher culprit = CULPRIT.matcher(StreamingJob.firstLine(failure));
    if (StreamingJob.ownCause(failure).isPresent() || !culprit.find() || ++crashes > MOST_CRASHES) {
      throw StreamingJob.explain(failure);
    }
    Run run = runs.get(Integer.parseInt(culprit.group(1)));
    String reason = StreamingJob.firstLine(failure).substring(culprit.start());
    Failure record = new Failure(run, reason, Heartbeats.thisHost(), Instant.now());
    assignment.store().failures().record(record);
    settle(run, TaskResult.failed(reason));
  }
}
