package org.topoflock.internal.sweep.executor;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.SparkEnv;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.files.StoreException;
import org.topoflock.internal.store.records.Heartbeats;

/** An executor's check that it sees the driver's store, and may write to it. */
public final class StoreAccess {
  private static final String PATIENCE = "spark.topoflock.storeTimeout";

  /** An NFS client may go on denying a new file for 60 s, its default {@code acdirmax}. */
  private static final String USUAL_PATIENCE = "75s";

  private static final long LOOK_MILLIS = 500;

  /** When this JVM first looked for each sweep, so that Spark's retries do not wait anew. */
  private static final Map<String, Long> FIRST_LOOK = new ConcurrentHashMap<>();

  private StoreAccess() {}

  public static void require(Store store, String sweepId) throws InterruptedException {
    long seconds = SparkEnv.get().conf().getTimeAsSeconds(PATIENCE, USUAL_PATIENCE);
    require(store, sweepId, Duration.ofSeconds(seconds));
  }

  static void require(Store store, String sweepId, Duration patience) throws InterruptedException {
    long first = FIRST_LOOK.computeIfAbsent(sweepId, id -> System.nanoTime());
    String executor = "The executor on " + Heartbeats.thisHost();
    while (!store.plans().hasBegun(sweepId)) {
      if (System.nanoTime() - first > patience.toNanos()) {
        throw new SweepException(
            executor
                + " does not see the store "
                + store
                + " that the driver wrote, after "
                + patience.toSeconds()
                + " s ("
                + PATIENCE
                + "). Give --out a folder that every node mounts at the same path, or a URI such"
                + " as hdfs://…");
      }
      Thread.sleep(LOOK_MILLIS);
    }
    try {
      store.requireWritable();
    } catch (StoreException e) {
      throw new SweepException(
          executor
              + " runs as "
              + System.getProperty("user.name")
              + ", and sees the store but may not write to it. "
              + e.getMessage());
    }
  }
}
