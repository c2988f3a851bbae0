package org.topoflock.internal.outcome;

import java.io.Serializable;

/**
 * One entry of a path.
 *
 * @param end the sample at which the state was last left, or the run's last sample
 */
public record Episode(State state, double start, double end) implements Serializable {
  public boolean lasted(double span) {
    return Timeline.spans(start, end, span);
  }
}
