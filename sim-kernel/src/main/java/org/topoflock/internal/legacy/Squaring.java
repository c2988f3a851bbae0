package org.topoflock.internal.legacy;

/**
 * When the fast engines stop squaring a matrix in search of its leading eigenvector. With the trace
 * scaled to one, the square's trace tends to one as all but the largest eigenvalue vanish.
 */
final class Squaring {
  /** A square with this trace has its second eigenvalue below 1e-8 of its first. */
  public static final float SETTLED_TRACE = 1 - 2e-4f;

  /** Enough to part eigenvalues one rounding error apart. Any vector between tied ones is right. */
  public static final int MOST_ROUNDS = 28;

  private Squaring() {}
}
