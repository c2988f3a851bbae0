package org.topoflock.internal.sweep;

import java.io.Serializable;
import java.util.List;

/**
 * All that a task tells the driver.
 *
 * @param gained the share of the run that this task simulated
 * @param reason why the run failed, and otherwise empty
 */
record Outcome(Kind kind, double gained, String reason, List<String> warnings)
    implements Serializable {

  enum Kind {
    SIMULATED,
    /** Another task or sweep finished it. */
    FOUND,
    /** Another sweep is working on it. */
    BUSY,
    FAILED
  }

  Outcome {
    warnings = List.copyOf(warnings);
  }

  static Outcome of(Kind kind) {
    return new Outcome(kind, 0, "", List.of());
  }

  static Outcome failed(String reason) {
    return new Outcome(Kind.FAILED, 0, reason, List.of());
  }
}
