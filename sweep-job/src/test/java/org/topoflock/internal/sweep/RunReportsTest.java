package org.topoflock.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskContext$;
import org.apache.spark.util.AccumulatorV2;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.topoflock.internal.sweep.task.RunReports;
import scala.jdk.javaapi.CollectionConverters;

@Tag("spark")
class RunReportsTest {
  /** The stream's filter stands in for the heartbeat thread, and looks at every step. */
  @Test
  void aHeartbeatMayComeWhileATaskIsDeserialised() throws IOException, ClassNotFoundException {
    RunReports reports = new RunReports();
    Driver.SPARK.sc().register(reports);
    byte[] sent = SerializationUtils.serialize(reports);
    TaskContext task = TaskContext$.MODULE$.empty();
    List<Object> heard = new ArrayList<>();

    TaskContext$.MODULE$.setTaskContext(task);
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(sent))) {
      in.setObjectInputFilter(
          step -> {
            for (AccumulatorV2<?, ?> each :
                CollectionConverters.asJava(task.taskMetrics().accumulators())) {
              if (each instanceof RunReports) {
                heard.add(List.of(each.isZero(), each.value()));
              }
            }
            return ObjectInputFilter.Status.UNDECIDED;
          });
      in.readObject();
    } finally {
      TaskContext$.MODULE$.unset();
    }

    assertThat(heard).containsOnly(List.of(true, List.of()));
  }
}
