package org.topoflock.internal.statistics;

/** The fields that the steps of survival and incidence curves have in common. */
public interface CurveStep {
  double time();

  int atRisk();

  int events();
}
