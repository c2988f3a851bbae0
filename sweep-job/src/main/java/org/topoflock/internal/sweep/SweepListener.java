package org.topoflock.internal.sweep;

/** Hears how a sweep is going, on the thread that called it. */
public interface SweepListener {
  void note(String message);

  void warn(String message);

  /** Called several times a second, and last when every run is done or has failed. */
  void progress(Progress progress);
}
