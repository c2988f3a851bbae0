package org.topoflock.internal.outcome;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/**
 * Every number that turns a series into an outcome.
 *
 * @param dwell how long a state must last to count; null for the default
 * @param relaxation the start that no measurement uses; null for the default
 * @param order the least polarization of an ordered state, as a share of c₁/c₀
 * @param coherence the least polarization and amplitude of its mode, as shares of the local order
 * @param dominance the least ratio of its mode to the runner-up
 * @param angle how many degrees a mill or a helix may lean
 * @param band the half-width of the plateau, as a share of its height above disorder
 */
public record Thresholds(
    @Nullable Double dwell,
    @Nullable Double relaxation,
    double order,
    double coherence,
    double dominance,
    double angle,
    double band)
    implements Serializable {
  /** The default dwell time, in mean times between jumps: one time unit in the paper. */
  public static final int DWELL_JUMPS = 40;

  /** The default relaxation time, likewise. */
  public static final int RELAXATION_JUMPS = 20;

  public static final Thresholds DEFAULT = new Thresholds(null, null, 0.3, 0.75, 2, 15, 0.1);

  public double dwell(Parameters run) {
    return dwell == null ? DWELL_JUMPS / run.get(Parameter.JUMP_RATE) : dwell;
  }

  public double relaxation(Parameters run) {
    return relaxation == null ? RELAXATION_JUMPS / run.get(Parameter.JUMP_RATE) : relaxation;
  }

  /** Stricter by a factor above 1, or more lenient by one below 1. */
  public Thresholds tightened(double factor, Parameters run) {
    return new Thresholds(
        dwell(run) * factor,
        relaxation,
        order * factor,
        1 - (1 - coherence) / factor,
        1 + (dominance - 1) * factor,
        angle / factor,
        band / factor);
  }
}
