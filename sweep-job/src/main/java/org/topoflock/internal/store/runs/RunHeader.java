package org.topoflock.internal.store.runs;

import java.io.Serializable;
import org.topoflock.internal.design.Run;
import org.topoflock.model.Parameters;

/**
 * All of a stored run but its samples.
 *
 * @param endTime the time of the last sample
 * @param stopTime when an early stop ended it, even if it was later taken further; else infinite
 */
public record RunHeader(Run run, Provenance provenance, double endTime, double stopTime)
    implements Serializable {
  public RunHeader {
    stopTime =
        reaches(endTime, run.parameters()) || provenance.brokeDown()
            ? stopTime
            : Math.min(stopTime, endTime);
  }

  /** Whether it ends before its duration. */
  public boolean stoppedEarly() {
    return !reaches(endTime, run.parameters());
  }

  /** The run whose samples are exactly these. The last of them may lie between two regular ones. */
  public Run upToItsEnd() {
    return stoppedEarly() && !provenance.brokeDown() ? run.lasting(endTime) : run;
  }

  /** Whether this run leaves nothing to simulate for a sweep that asks for the given duration. */
  public boolean covers(Parameters wanted, boolean earlyStop) {
    return isFarEnough(endTime, wanted, earlyStop);
  }

  /** Whether such a sweep asks for nothing of this run beyond a time. */
  public boolean isFarEnough(double time, Parameters wanted, boolean earlyStop) {
    return reaches(time, wanted)
        || (provenance.brokeDown() && time >= endTime)
        || (earlyStop && time >= stopTime);
  }

  /**
   * Orders the copies of a run: by length, and in a tie by whether they have met a breakdown or an
   * early stop.
   */
  public double rank() {
    double stopped = Double.isFinite(stopTime) ? Math.nextUp(endTime) : endTime;
    return provenance.brokeDown() ? Math.nextUp(Math.nextUp(stopped)) : stopped;
  }

  private static boolean reaches(double time, Parameters wanted) {
    return wanted.stepAt(time) >= wanted.steps();
  }
}
