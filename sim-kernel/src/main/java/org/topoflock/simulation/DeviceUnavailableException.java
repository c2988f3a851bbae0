package org.topoflock.simulation;

/** The engine that was asked for cannot run here. The message says what to do about it. */
public final class DeviceUnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public DeviceUnavailableException(String message) {
    super(message);
  }
}
