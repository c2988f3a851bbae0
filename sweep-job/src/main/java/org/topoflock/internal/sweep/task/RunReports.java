package org.topoflock.internal.sweep.task;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.util.AccumulatorV2;
import org.jspecify.annotations.Nullable;

/** Carries the news of a task's runs to the driver with each heartbeat, while the task goes on. */
public final class RunReports extends AccumulatorV2<RunReports.Report, List<RunReports.Report>> {
  private static final long serialVersionUID = 1;

  /**
   * The latest of one run.
   *
   * @param rank the run's place in its job
   * @param resumed the fraction of the run that was restored from a checkpoint
   * @param gained the fraction simulated since
   * @param result null while the run goes on
   */
  public record Report(int rank, double resumed, double gained, @Nullable TaskResult result)
      implements Serializable {}

  private @Nullable ConcurrentHashMap<Integer, Report> latest;

  @Override
  public void add(Report report) {
    latest().put(report.rank, report);
  }

  @Override
  public List<Report> value() {
    return List.copyOf(latest().values());
  }

  @Override
  public boolean isZero() {
    return latest().isEmpty();
  }

  @Override
  public void reset() {
    latest().clear();
  }

  @Override
  public RunReports copy() {
    RunReports copy = new RunReports();
    copy.latest().putAll(latest());
    return copy;
  }

  /** A task that has ended returns its results itself, so the driver's copy stays empty. */
  @Override
  public void merge(AccumulatorV2<Report, List<Report>> other) {}

  /**
   * A heartbeat can read this accumulator before deserialisation has set its field, and an
   * exception there ends the executor's heartbeats for good.
   */
  private synchronized Map<Integer, Report> latest() {
    if (latest == null) {
      latest = new ConcurrentHashMap<>();
    }
    return latest;
  }
}
