package org.topoflock.internal.sweep.task;

/** A sweep cannot go on, for a reason that is no single run's. The message is for the user. */
public final class SweepException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public SweepException(String message) {
    super(message);
  }
}
