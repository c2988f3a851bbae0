package org.topoflock.internal.sweep.task;

/** How much of this JVM's heap a sweep lets its runs take. */
public final class Heap {
  /** The heap that Spark keeps, and the share of the rest that large arrays can count on. */
  private static final long SPARK_BYTES = 256 << 20;

  private static final double USABLE = 0.9;

  private Heap() {}

  public static long forRuns() {
    return (long) (USABLE * (Runtime.getRuntime().maxMemory() - SPARK_BYTES));
  }
}
