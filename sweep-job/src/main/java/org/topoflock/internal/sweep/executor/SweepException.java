package org.topoflock.internal.sweep.executor;

/** A failure of the sweep as a whole, rather than of one run. The message is for the user. */
public final class SweepException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public SweepException(String message) {
    super(message);
  }
}
