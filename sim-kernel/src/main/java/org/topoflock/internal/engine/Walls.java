package org.topoflock.internal.engine;

import java.util.Optional;
import java.util.stream.Stream;
import org.topoflock.model.Axis;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;

/** Where a run's particles may lie. */
public final class Walls {
  /** As a share of the side: what printing with six digits can add to a position on a wall. */
  private static final double ROUNDING = 5e-6;

  private Walls() {}

  /** Why a run cannot start from these particles, if one lies beyond a wall. */
  public static Optional<String> objection(Parameters run, Particles start) {
    for (Axis axis : Stream.of(Axis.values()).filter(run::isWalled).toList()) {
      double side = run.box().side(axis);
      for (int i = 0; i < start.count(); i++) {
        double at = start.position(i, axis);
        if (Math.abs(at - within(side, at)) > ROUNDING * side) {
          return Optional.of(
              "particle %d has %s = %s, beyond the walls at 0 and %s"
                  .formatted(i + 1, axis.key(), at, side));
        }
      }
    }
    return Optional.empty();
  }

  /** The nearest coordinate in [0, side), so that no reader takes the far wall for the near one. */
  public static double within(double side, double coordinate) {
    return Math.max(0, Math.min(Math.nextDown(side), coordinate));
  }
}
