package org.topoflock.internal.sweep;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.scheduler.AccumulableInfo;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorMetricsUpdate;
import org.topoflock.internal.sweep.task.RunReports;
import scala.jdk.javaapi.CollectionConverters;

/** Picks the news of running tasks out of their executors' heartbeats. */
final class TaskReports extends SparkListener {
  private final long accumulatorId;
  private final Map<Integer, RunReports.Report> unread = new ConcurrentHashMap<>();

  TaskReports(RunReports accumulator) {
    accumulatorId = accumulator.id();
  }

  /** The latest report of each run that has had one since the last call. */
  Collection<RunReports.Report> take() {
    Map<Integer, RunReports.Report> taken = Map.copyOf(unread);
    taken.forEach(unread::remove);
    return taken.values();
  }

  @Override
  public void onExecutorMetricsUpdate(SparkListenerExecutorMetricsUpdate event) {
    for (var task : CollectionConverters.asJava(event.accumUpdates())) {
      for (AccumulableInfo info : CollectionConverters.asJava(task._4())) {
        if (info.id() == accumulatorId
            && info.update().isDefined()
            && info.update().get() instanceof List<?> reports) {
          reports.stream()
              .map(RunReports.Report.class::cast)
              .forEach(report -> unread.put(report.rank(), report));
        }
      }
    }
  }
}
