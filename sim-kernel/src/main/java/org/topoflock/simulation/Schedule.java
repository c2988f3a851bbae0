package org.topoflock.simulation;

import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/** When a run is sampled: at the step nearest to each multiple of the interval, and at its end. */
final class Schedule {
  private final Parameters run;
  private final double stepsPerSample;

  Schedule(Parameters run) {
    this.run = run;
    double steps = run.get(Parameter.SAMPLE_EVERY) / run.timeStep();
    stepsPerSample = Math.max(1, Math.min(steps, 2.0 * Parameters.MAX_STEPS));
  }

  /** The step of a regular sample, which can lie beyond the end of the run. */
  long stepOf(int sample) {
    return Math.round(sample * stepsPerSample);
  }

  /** At most this many samples. */
  long samples() {
    return (long) (run.steps() / stepsPerSample) + 2;
  }
}
