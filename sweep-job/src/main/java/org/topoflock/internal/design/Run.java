package org.topoflock.internal.design;

import java.io.Serializable;
import org.topoflock.model.Parameters;

/** One simulation that a sweep asks for. */
public record Run(Parameters parameters, long seed) implements Serializable {
  /** The run's name in a store. */
  public String id() {
    return parameters.runId(seed);
  }
}
