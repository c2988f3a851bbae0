package org.topoflock.internal.engine;

import org.topoflock.model.Axis;
import org.topoflock.model.Parameters;

/** Where a run's particles may lie. */
public final class Walls {
  /** As a share of the side: what printing with six digits can add to a position on a wall. */
  private static final double ROUNDING = 5e-6;

  private Walls() {}

  /** Whether a coordinate lies beyond a wall by more than rounding explains. */
  public static boolean isBeyond(Parameters run, Axis axis, double coordinate) {
    double side = run.box().side(axis);
    return (coordinate < -ROUNDING * side || coordinate > side + ROUNDING * side)
        && run.isWalled(axis);
  }

  /** The nearest coordinate in [0, side), so that no reader takes the far wall for the near one. */
  public static double within(double side, double coordinate) {
    return Math.max(0, Math.min(Math.nextDown(side), coordinate));
  }
}
