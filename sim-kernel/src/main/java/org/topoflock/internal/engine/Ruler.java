package org.topoflock.internal.engine;

import org.topoflock.model.Axis;
import org.topoflock.model.Box;
import org.topoflock.model.Parameters;

/**
 * The fast engines' coordinate along one axis: an int, which wraps by itself after 2³² units. That
 * period is a periodic side. Between walls it is the side and then an empty gap that no ball can
 * span, so the search for neighbours need not know of walls.
 *
 * @param units how many of them make the side
 */
public record Ruler(double side, long units) {
  private static final long PERIOD = 1L << 32;

  public static Ruler of(Parameters run, Axis axis) {
    double side = run.box().side(axis);
    // A particle that overshoots a wall must stay nearer to it than to the other one.
    double gap = 1.01 * Math.max(run.radius(), 2 * run.stride()) + 1e-5 * side;
    return new Ruler(side, run.isWalled(axis) ? (long) (PERIOD * side / (side + gap)) : PERIOD);
  }

  /** The box with its gaps, which is periodic. */
  public static Box periods(Parameters run) {
    return new Box(of(run, Axis.X).period(), of(run, Axis.Y).period(), of(run, Axis.Z).period());
  }

  public double period() {
    return unit() * PERIOD;
  }

  public double unit() {
    return side / units;
  }

  /** The greatest coordinate in the box, read without a sign. It is −1 if there are no walls. */
  public int last() {
    return (int) (units - 1);
  }

  /** The nearest coordinate. It undoes {@link #position} exactly. */
  public int coordinate(double position) {
    long nearest = Math.round(position / side * units);
    return (int) (units == PERIOD ? nearest : Math.min(nearest, units - 1));
  }

  public double position(int coordinate) {
    return Integer.toUnsignedLong(coordinate) * unit();
  }
}
