package org.topoflock.internal.design;

import java.io.Serializable;
import java.util.Optional;
import org.topoflock.internal.input.Decimals;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/** A run at the time of one of its steps, from which children go on. */
public record Moment(String runId, double time) implements Serializable {
  /** Empty unless the run is a child. */
  public static Optional<Moment> startOf(Parameters run) {
    return run.isChild()
        ? Optional.of(new Moment(run.text(Parameter.FROM_RUN), run.get(Parameter.FROM_TIME)))
        : Optional.empty();
  }

  @Override
  public String toString() {
    return "run " + runId + " at t = " + Decimals.exact(time);
  }
}
