package org.topoflock.internal.indicators;

import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/** When a run is sampled: at the step nearest to each multiple of the interval, and at its end. */
public final class Schedule {
  private final Parameters run;
  private final double stepsPerSample;

  public Schedule(Parameters run) {
    this.run = run;
    double steps = run.get(Parameter.SAMPLE_EVERY) / run.timeStep();
    stepsPerSample = Math.max(1, Math.min(steps, 2.0 * Parameters.MAX_STEPS));
  }

  /** The step of a regular sample, which can lie beyond the end of the run. */
  public long stepOf(int sample) {
    return Math.round(sample * stepsPerSample);
  }

  /** The step of the last regular sample at or before a step, and 0 before the start. */
  public long lastBy(long step) {
    int sample = (int) ((step + 0.5) / stepsPerSample);
    return Math.max(0, stepOf(stepOf(sample) <= step ? sample : sample - 1));
  }

  /** At most this many samples. */
  public long samples() {
    return (long) (run.steps() / stepsPerSample) + 2;
  }
}
