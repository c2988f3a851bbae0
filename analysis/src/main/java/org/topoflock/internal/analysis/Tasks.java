package org.topoflock.internal.analysis;

import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** Spreads the reading of run files over the executors. */
public final class Tasks {
  private static final int FILES_A_TASK = 500;

  private Tasks() {}

  public static <T> JavaRDD<T> spread(JavaSparkContext spark, List<T> items) {
    int tasks = Math.max(spark.defaultParallelism(), items.size() / FILES_A_TASK);
    return spark.parallelize(items, Math.max(1, Math.min(items.size(), tasks)));
  }
}
