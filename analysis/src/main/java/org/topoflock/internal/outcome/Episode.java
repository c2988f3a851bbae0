package org.topoflock.internal.outcome;

import java.io.Serializable;

/**
 * One entry of a path.
 *
 * @param end the first sample after the state was left for good, or the run's last sample
 */
public record Episode(State state, double start, double end) implements Serializable {
  public boolean lasted(double span) {
    return PathTracer.spans(start, end, span);
  }

  Episode until(double time) {
    return new Episode(state, start, time);
  }
}
