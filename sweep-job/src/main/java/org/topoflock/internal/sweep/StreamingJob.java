package org.topoflock.internal.sweep;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.apache.spark.SimpleFutureAction;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.store.files.StoreException;
import org.topoflock.internal.sweep.executor.SweepException;
import scala.Function1;
import scala.collection.Iterator;
import scala.jdk.javaapi.CollectionConverters;
import scala.runtime.BoxedUnit;

/**
 * A Spark job with one task per item, started in the items' order. Unlike {@code collect}, it
 * delivers each result as it arrives, so a failure does not lose the earlier ones.
 */
final class StreamingJob<T, R> {
  private static final long TICK_MILLIS = 100;

  private record Result<R>(int index, R value) {}

  private record OnlyElement<R>() implements Function1<Iterator<R>, R>, Serializable {
    @Override
    public R apply(Iterator<R> partition) {
      return partition.next();
    }
  }

  private final List<T> items;
  private final BlockingQueue<Result<R>> results = new LinkedBlockingQueue<>();
  private final SimpleFutureAction<BoxedUnit> action;

  StreamingJob(JavaSparkContext spark, List<T> items, Function<T, R> task) {
    this.items = items;
    List<Object> partitions = IntStream.range(0, items.size()).<Object>mapToObj(i -> i).toList();
    action =
        spark
            .sc()
            .submitJob(
                spark.parallelize(items, items.size()).map(task).rdd(),
                new OnlyElement<R>(),
                CollectionConverters.asScala(partitions).toVector(),
                (index, value) -> {
                  results.add(new Result<>((Integer) index, value));
                  return BoxedUnit.UNIT;
                },
                () -> BoxedUnit.UNIT);
  }

  /**
   * Passes each result to the consumer until the job ends, calling {@code tick} regularly. Cancels
   * the job if it exits early.
   */
  void await(BiConsumer<T, R> consumer, Runnable tick) throws SparkException {
    try {
      int received = 0;
      while (received < items.size() && !(action.isCompleted() && results.isEmpty())) {
        Result<R> result = results.poll(TICK_MILLIS, TimeUnit.MILLISECONDS);
        if (result != null) {
          received++;
          consumer.accept(items.get(result.index()), result.value());
        }
        tick.run();
      }
      action.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new SweepException("The sweep was interrupted");
    } finally {
      if (!action.isCompleted()) {
        action.cancel();
      }
    }
  }

  /** The first line of what went wrong, or the program's own exception if a task threw one. */
  static RuntimeException explain(SparkException failure) {
    return ownCause(failure)
        .orElseGet(() -> new SweepException("Spark gave up: " + firstLine(failure)));
  }

  static Optional<RuntimeException> ownCause(SparkException failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof SweepException
          || cause instanceof StoreException
          || cause instanceof BadInputException) {
        return Optional.of((RuntimeException) cause);
      }
    }
    return Optional.empty();
  }

  static String firstLine(SparkException failure) {
    // Waiting for a job wraps its failure in an exception with no useful message, so use the cause.
    Throwable told = failure.getCause() == null ? failure : failure.getCause();
    return String.valueOf(told.getMessage()).lines().findFirst().orElse("");
  }
}
