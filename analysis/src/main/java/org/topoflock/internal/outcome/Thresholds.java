package org.topoflock.internal.outcome;

import java.io.Serializable;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.topoflock.internal.stability.Forecast;
import org.topoflock.model.Box;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/**
 * Every number that turns a series into an outcome.
 *
 * @param dwell how long a state must last to count; null for the default
 * @param relaxation the start that no measurement uses; null for the default
 * @param window how long after the relaxation rates are fitted; null for the default
 * @param order the least polarization of an ordered state, as a share of c₁/c₀
 * @param coherence the least polarization and amplitude of its mode, as shares of the local order
 * @param dominance the least ratio of its mode to the runner-up
 * @param angle how many degrees a mill or a helix may lean
 * @param band the half-width of the plateau, as a share of its height above disorder
 */
public record Thresholds(
    @Nullable Double dwell,
    @Nullable Double relaxation,
    @Nullable Double window,
    double order,
    double coherence,
    double dominance,
    double angle,
    double band)
    implements Serializable {
  public static final Thresholds DEFAULT =
      new Thresholds(null, null, null, 0.3, 0.75, 2, 15, Forecast.USUAL_BAND);

  private static final double LONGEST_DWELL_IN_JUMPS = 200;
  private static final double RELAXATION_IN_JUMPS = 20;

  /**
   * The dwell time. The default is the time to cross the box, on which scale states change; it is 1
   * in the paper.
   */
  public double dwell(Parameters run) {
    return dwell == null ? crossingTime(run, LONGEST_DWELL_IN_JUMPS) : dwell;
  }

  /** What is left of the relaxation at a run's start. A child's parent has served it. */
  public double relaxation(Parameters run) {
    return Math.max(0, wholeRelaxation(run) - run.get(Parameter.FROM_TIME));
  }

  public double wholeRelaxation(Parameters run) {
    return relaxation == null ? crossingTime(run, 2 * RELAXATION_IN_JUMPS) / 2 : relaxation;
  }

  /** The default ends at t = 2 in the paper, before its waves have grown. */
  public double window(Parameters run) {
    return window == null ? 1.5 * crossingTime(run, LONGEST_DWELL_IN_JUMPS) : window;
  }

  /** Whether a run lasts through the window of its rates, and at most a dwell time more. */
  public boolean endsWithItsRates(Parameters run) {
    double measured = relaxation(run) + window(run);
    return Timeline.spans(0, run.duration(), measured)
        && Timeline.spans(0, measured + dwell(run), run.duration());
  }

  /** The N that sets a run's noise. At N = ∞ it leaves a floor that rounding stays below. */
  static double noiseSize(Parameters run) {
    return run.hasParticles() ? run.particles() : 1e12;
  }

  /** How many degrees a mill or a helix may lean once it has begun. */
  public double heldAngle() {
    return angle * StateReader.HYSTERESIS;
  }

  /** How far from a whole number a state's turns between walls may be when it begins. */
  double slack() {
    return 1 - coherence;
  }

  /** Stricter by a factor above 1, or more lenient by one below 1. */
  public Thresholds tightened(double factor, Parameters run) {
    return new Thresholds(
        dwell(run) * factor,
        relaxation,
        window,
        order * factor,
        1 - (1 - coherence) / factor,
        1 + (dominance - 1) * factor,
        angle / factor,
        band / factor);
  }

  /**
   * The time to cross the box's middle side; the shortest is not used, since a slab's thickness
   * does not set how fast its states change. It is capped at {@code mostJumps} mean times between
   * jumps, or slow particles would need longer than any run.
   */
  private static double crossingTime(Parameters run, double mostJumps) {
    Box box = run.box();
    double middleSide = DoubleStream.of(box.x(), box.y(), box.z()).sorted().toArray()[1];
    double crossing = middleSide / run.speed();
    boolean jumps = run.uses(Parameter.JUMP_RATE) || Double.isInfinite(crossing);
    return jumps ? Math.min(crossing, mostJumps / run.get(Parameter.JUMP_RATE)) : crossing;
  }
}
