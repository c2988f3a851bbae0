package org.topoflock.internal.statistics;

/** What each estimated curve says of a time at which it steps. */
public interface CurveStep {
  double time();

  int atRisk();

  int events();
}
