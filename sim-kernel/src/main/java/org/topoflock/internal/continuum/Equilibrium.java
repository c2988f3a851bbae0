package org.topoflock.internal.continuum;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.commons.math3.util.FastMath;
import org.topoflock.model.Quaternion;
import org.topoflock.model.Theory;

/**
 * The von Mises law, heading by heading. With c = (1 + cos β) / 2 for the angle β to the mean's
 * heading, the mass is ∝ exp(κc) I₀(κc) and the roll's harmonic ∝ exp(κc) I₁(κc). Both are
 * tabulated in c, as cubics.
 */
final class Equilibrium {
  /** For each unit of κ. The cubics are then right to 4e-7. */
  private static final int INTERVALS = 32;

  private final int intervals;
  private final double[] cubics;
  private final double order;

  Equilibrium(double kappa) {
    this(new TreeMap<>(Map.of(kappa, 1.0)));
  }

  /** A mixture of the laws of several κ, by weights in any unit. */
  Equilibrium(SortedMap<Double, Double> weights) {
    intervals = INTERVALS * (int) (1.5 + weights.lastKey());
    cubics = new double[8 * (intervals + 1)];
    double total = weights.values().stream().reduce(0.0, Double::sum);
    double sum = 0;
    for (Map.Entry<Double, Double> part : weights.entrySet()) {
      add(part.getKey(), part.getValue() / total);
      sum += part.getValue() / total * Theory.of(part.getKey(), 1).order();
    }
    order = sum;
  }

  /** c₁/c₀. */
  double order() {
    return order;
  }

  /** One heading's three fields in all the cells. */
  double[][] fields(Headings headings, int h, double[] density, double[][] attitudes) {
    double[][] fields = new double[Headings.FIELDS][density.length];
    fill(headings, h, attitudes, 0, density.length, fields);
    for (double[] field : fields) {
      for (int cell = 0; cell < density.length; cell++) {
        field[cell] *= density[cell];
      }
    }
    return fields;
  }

  /**
   * Writes one heading's three fields, at density 1, for a stretch of cells, each from its index 0.
   *
   * @param attitudes the four components of each cell's mean attitude
   */
  void fill(Headings headings, int h, double[][] attitudes, int from, int to, double[][] out) {
    Quaternion frame = headings.frame(h);
    double weight = headings.weight(h);
    double[] w = attitudes[0];
    double[] x = attitudes[1];
    double[] y = attitudes[2];
    double[] z = attitudes[3];
    double[] mass = out[0];
    double[] cos = out[1];
    double[] sin = out[2];
    double fw = frame.w();
    double fx = frame.x();
    double fy = frame.y();
    double fz = frame.z();
    for (int cell = from; cell < to; cell++) {
      // (a + ib)² has the length c, and the phase of the mean's roll as this heading sees it.
      double a = fw * w[cell] + fx * x[cell] + fy * y[cell] + fz * z[cell];
      double b = fw * x[cell] - fx * w[cell] + fz * y[cell] - fy * z[cell];
      double place = (a * a + b * b) * intervals;
      int interval = (int) place;
      double t = place - interval;
      double harmonic = weight * cubic(8 * interval + 4, t);
      mass[cell - from] = weight * cubic(8 * interval, t);
      cos[cell - from] = harmonic * (a * a - b * b);
      sin[cell - from] = harmonic * 2 * a * b;
    }
  }

  private double cubic(int at, double t) {
    return cubics[at] + t * cubics[at + 1] + t * t * (cubics[at + 2] + t * cubics[at + 3]);
  }

  private void add(double kappa, double share) {
    // The trapezoid rule over the roll converges faster than any power.
    int rolls = 8 + (int) (4 * Math.sqrt(kappa));
    double[][] nodes = new double[2][intervals + 4];
    double mass = 0;
    for (int roll = 0; roll < rolls; roll++) {
      double cos = FastMath.cos(Math.PI * (roll + 0.5) / rolls);
      double rate = kappa * (1 + cos);
      mass += rate == 0 ? 1 : -FastMath.exp(rate - 2 * kappa) * FastMath.expm1(-rate) / rate;
      for (int node = 0; node < nodes[0].length; node++) {
        double value = FastMath.exp(rate * (node - 1) / intervals - 2 * kappa);
        nodes[0][node] += value;
        // By parts, which gives I₁ / c without a division by zero.
        nodes[1][node] += value * kappa * (1 - cos * cos);
      }
    }
    for (int at = 0; at < cubics.length; at += 4) {
      double[] v = nodes[at / 4 % 2];
      int i = at / 8;
      double scale = share / mass;
      cubics[at] += scale * v[i + 1];
      cubics[at + 1] += scale * (v[i + 2] - v[i] / 3 - v[i + 1] / 2 - v[i + 3] / 6);
      cubics[at + 2] += scale * ((v[i] + v[i + 2]) / 2 - v[i + 1]);
      cubics[at + 3] += scale * ((v[i + 3] - v[i]) / 6 + (v[i + 1] - v[i + 2]) / 2);
    }
  }
}
