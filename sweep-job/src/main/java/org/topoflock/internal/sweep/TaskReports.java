package org.topoflock.internal.sweep;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.scheduler.AccumulableInfo;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorMetricsUpdate;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.apache.spark.util.DoubleAccumulator;
import scala.jdk.javaapi.CollectionConverters;

/** Picks the progress of running tasks out of their executors' heartbeats. */
final class TaskReports extends SparkListener {
  /** Fractions of a run: that restored from its checkpoint, and that simulated by its task. */
  public record Report(double resumed, double gained) {}

  private final long resumedId;
  private final long gainedId;
  private final Map<Long, Integer> partitions = new HashMap<>();
  private final Map<Integer, Report> unread = new ConcurrentHashMap<>();

  public TaskReports(DoubleAccumulator resumed, DoubleAccumulator gained) {
    resumedId = resumed.id();
    gainedId = gained.id();
  }

  /** The reports since the last call, by partition. */
  public Map<Integer, Report> take() {
    Map<Integer, Report> taken = Map.copyOf(unread);
    taken.forEach(unread::remove);
    return taken;
  }

  @Override
  public void onTaskStart(SparkListenerTaskStart event) {
    partitions.put(event.taskInfo().taskId(), event.taskInfo().partitionId());
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd event) {
    partitions.remove(event.taskInfo().taskId());
  }

  @Override
  public void onExecutorMetricsUpdate(SparkListenerExecutorMetricsUpdate event) {
    for (var task : CollectionConverters.asJava(event.accumUpdates())) {
      Map<Long, Double> values = new HashMap<>();
      for (AccumulableInfo accumulator : CollectionConverters.asJava(task._4())) {
        // Accept any Number, because Spark reports a double of zero as a long.
        if (accumulator.update().isDefined() && accumulator.update().get() instanceof Number n) {
          values.put(accumulator.id(), n.doubleValue());
        }
      }
      Integer partition = partitions.get((Long) task._1());
      Double gained = values.get(gainedId);
      if (partition != null && gained != null) {
        unread.put(partition, new Report(values.getOrDefault(resumedId, 0.0), gained));
      }
    }
  }
}
