package org.topoflock.internal.engine;

/**
 * A device failed, through no fault of the run. The engine still holds the particles of the last
 * step that it reached, so the run can go on elsewhere.
 */
public final class DeviceFailedException extends IllegalStateException {
  private static final long serialVersionUID = 1;

  public DeviceFailedException(String message) {
    super(message);
  }

  public DeviceFailedException(String message, Throwable cause) {
    super(message, cause);
  }
}
