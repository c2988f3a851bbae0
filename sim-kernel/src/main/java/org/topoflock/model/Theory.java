package org.topoflock.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** The coefficients of the macroscopic model at one κ and speed, and what they predict. */
public final class Theory {
  /** The global order parameter of independent, uniform orientations. */
  public static final double DISORDER_GOP = 0.25;

  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(16);
  private static final int PANELS = 16;

  /**
   * By κ and speed. An analysis asks for the same few again and again, and each takes two
   * quadratures.
   */
  private static final Map<List<Double>, Theory> KNOWN = new ConcurrentHashMap<>();

  private static final int MOST_KNOWN = 10_000;

  private final double kappa;
  private final double speed;
  private final double order;
  private final double turning;

  private Theory(double kappa, double speed) {
    this.kappa = kappa + 0.0;
    this.speed = speed;
    // With s = sin²(θ/2), cos θ = 1 − 2s, so every coefficient is linear in a mean of s.
    order = 1 - 4 * meanOfS(s -> s) / 3;
    turning = 2 * meanOfS(s -> s * s * (1 - s)) / 5;
  }

  public static Theory of(double kappa, double speed) {
    check(Parameter.KAPPA, kappa);
    check(Parameter.SPEED, speed);
    if (KNOWN.size() > MOST_KNOWN) {
      KNOWN.clear();
    }
    return KNOWN.computeIfAbsent(List.of(kappa, speed), key -> new Theory(kappa, speed));
  }

  public static Theory of(Parameters parameters) {
    return of(parameters.kappa(), parameters.speed());
  }

  /** Why the rates and levels of the exact solutions are not a run's; empty if they are. */
  public static Optional<String> objection(Parameters run) {
    if (!run.isDefault(Parameter.SCHEDULE_KAPPA)) {
      return Optional.of("the theory is for one kappa, and schedule.kappa changes it");
    }
    return run.hasWalls() ? Optional.of("the theory is for a box without walls") : Optional.empty();
  }

  /** c₁/c₀, which is also the twist amplitude of every exact solution. */
  public double order() {
    return order;
  }

  public double c1() {
    return speed * order;
  }

  public double c2() {
    return speed * (1 - 3 * turning);
  }

  /** Infinite at κ = 0. */
  public double c3() {
    return speed / kappa;
  }

  public double c4() {
    return speed * turning;
  }

  /** GOP₁, the level of a mill, a helix or a generalized solution. */
  public double twistedGop() {
    return (order * order + 1) / 4;
  }

  /** GOP₂, the level of a flock. */
  public double flockGop() {
    return (3 * order * order + 1) / 4;
  }

  /** The signed rate −ξc₄ at which a mill turns, for the wave number ξ = 2π winding / length. */
  public double yawRate(double waveNumber) {
    return -waveNumber * c4();
  }

  /** c₂ + c₄, the speed of a helical wave. */
  public double waveSpeed() {
    return c2() + c4();
  }

  /** The mean of s over θ in [0, π], weighted by exp(−2κs) × shape(s). */
  private double meanOfS(DoubleUnaryOperator shape) {
    // Beyond 2κs = 60 the weight is below rounding error.
    double width = 2 * Math.asin(Math.sqrt(Math.min(1, 30 / kappa))) / PANELS;
    double mass = 0;
    double moment = 0;
    for (int panel = 0; panel < PANELS; panel++) {
      for (int node = 0; node < RULE.getNumberOfPoints(); node++) {
        double sin = StrictMath.sin(width * (panel + (1 + RULE.getPoint(node)) / 2) / 2);
        double s = sin * sin;
        double weight =
            RULE.getWeight(node) * StrictMath.exp(-2 * kappa * s) * shape.applyAsDouble(s);
        mass += weight;
        moment += weight * s;
      }
    }
    return moment / mass;
  }

  private static void check(Parameter parameter, double value) {
    parameter
        .objection(value)
        .ifPresent(
            why -> {
              throw new IllegalArgumentException(parameter.key() + " " + why);
            });
  }
}
