package org.topoflock.internal.noise;

import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/** The law of a von Mises rotation's angle θ: density ∝ s exp(−2κs), where s = sin²(θ/2). */
final class AngleLaw {
  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(5);
  private static final int PANELS = 256;

  private final double kappa;
  private final double width;
  private final double[] massBelow = new double[PANELS + 1];
  private final double[] massAbove = new double[PANELS + 1];

  AngleLaw(double kappa) {
    this.kappa = kappa;
    // Beyond 2κs = 60 lies a mass of 1e-25, far less than one random word resolves.
    width = 2 * StrictMath.asin(Math.sqrt(Math.min(1, 30 / kappa))) / PANELS;
    for (int panel = 0; panel < PANELS; panel++) {
      int mirror = PANELS - 1 - panel;
      massBelow[panel + 1] = massBelow[panel] + mass(panel * width, (panel + 1) * width);
      massAbove[mirror] = massAbove[mirror + 1] + mass(mirror * width, (mirror + 1) * width);
    }
  }

  double density(double angle) {
    return weight(angle) / massBelow[PANELS];
  }

  /** The angle with the given probability above it or below it. Each tail keeps its precision. */
  double quantile(double probability, boolean above) {
    double target = probability * massBelow[PANELS];
    int panel = 0;
    while (above ? massAbove[panel + 1] >= target : massBelow[panel + 1] < target) {
      panel++;
    }
    double from = panel * width;
    double to = (panel + 1) * width;
    double outside = above ? massAbove[panel + 1] : massBelow[panel];
    return new BrentSolver(1e-13, 1e-15, 0)
        .solve(
            200,
            angle -> outside + (above ? mass(angle, to) : mass(from, angle)) - target,
            from,
            to);
  }

  private double mass(double from, double to) {
    double half = (to - from) / 2;
    return half * RULE.integrate(node -> weight(from + half * (1 + node)));
  }

  private double weight(double angle) {
    double sin = StrictMath.sin(angle / 2);
    return sin * sin * StrictMath.exp(-2 * kappa * sin * sin);
  }
}
