package org.topoflock.internal.sweep.task;

import java.io.Serializable;
import java.util.List;

/**
 * All that a task tells the driver.
 *
 * @param gained the share of the run that this task simulated
 * @param reason why the run failed, and otherwise empty
 */
public record TaskResult(Kind kind, double gained, String reason, List<String> warnings)
    implements Serializable {

  public enum Kind {
    SIMULATED,
    /** Another task or sweep finished it. */
    FOUND,
    /** Another sweep is working on it. */
    BUSY,
    FAILED
  }

  public TaskResult {
    warnings = List.copyOf(warnings);
  }

  static TaskResult of(Kind kind) {
    return new TaskResult(kind, 0, "", List.of());
  }

  public static TaskResult failed(String reason) {
    return new TaskResult(Kind.FAILED, 0, reason, List.of());
  }
}
