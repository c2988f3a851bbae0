package org.topoflock.internal.sweep;

/** Receives a sweep's messages and progress, on the thread that runs the sweep. */
public interface SweepListener {
  void note(String message);

  void warn(String message);

  /** Called several times a second, and last when every run is done or has failed. */
  void progress(Progress progress);
}
