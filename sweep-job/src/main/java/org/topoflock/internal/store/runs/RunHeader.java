package org.topoflock.internal.store.runs;

import java.io.Serializable;
import org.topoflock.internal.design.Run;
import org.topoflock.model.Parameters;

/**
 * All of a stored run but its samples.
 *
 * @param endTime the time of the last sample
 */
public record RunHeader(Run run, Provenance provenance, double endTime) implements Serializable {
  /** Whether a stop rule ended the run before its duration. */
  public boolean stoppedEarly() {
    return !reaches(run.parameters());
  }

  /** Whether this run leaves nothing to simulate for a sweep that asks for the given duration. */
  public boolean covers(Parameters wanted, boolean earlyStop) {
    return reaches(wanted) || (earlyStop && stoppedEarly());
  }

  private boolean reaches(Parameters wanted) {
    return wanted.stepAt(endTime) >= wanted.steps();
  }
}
