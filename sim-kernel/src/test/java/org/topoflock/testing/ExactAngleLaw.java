package org.topoflock.testing;

import org.apache.commons.math3.analysis.integration.IterativeLegendreGaussIntegrator;

/**
 * The law of a = arccos |w| for the density ∝ exp(2κw²) on the 3-sphere, whose area element is sin²
 * a da. It shares no code with the product.
 */
public final class ExactAngleLaw {
  private final double kappa;
  private final double end;
  private final double total;

  public ExactAngleLaw(double kappa) {
    this.kappa = kappa;
    end = Math.min(Math.PI / 2, 12 / Math.sqrt(kappa));
    total = integral(0, end);
  }

  public double below(double a) {
    return integral(0, a) / total;
  }

  public double above(double a) {
    return integral(a, end) / total;
  }

  private double integral(double from, double to) {
    return from >= to
        ? 0
        : new IterativeLegendreGaussIntegrator(12, 1e-9, 0)
            .integrate(
                100_000,
                a ->
                    Math.exp(2 * kappa * (Math.pow(Math.cos(a), 2) - 1)) * Math.pow(Math.sin(a), 2),
                from,
                to);
  }
}
