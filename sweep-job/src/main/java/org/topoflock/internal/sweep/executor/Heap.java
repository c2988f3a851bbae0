package org.topoflock.internal.sweep.executor;

/** How much of this JVM's heap a sweep lets its runs take. */
public final class Heap {
  /**
   * The heap reserved for Spark. {@link #USABLE} is the fraction of the rest that runs may take.
   */
  private static final long SPARK_BYTES = 256 << 20;

  private static final double USABLE = 0.9;

  private Heap() {}

  public static long forRuns() {
    return (long) (USABLE * (Runtime.getRuntime().maxMemory() - SPARK_BYTES));
  }
}
