package org.topoflock.internal.stability;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.apache.commons.math3.geometry.euclidean.threed.RotationConvention;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * A quadrature over the noise of a jump. It is exact for polynomials of degree four in the entries
 * of the rotation matrix, which is all that the viscous terms need.
 */
final class NoiseRule {
  record Node(double weight, Rotation rotation) {}

  /** Averaged over the axis, such a polynomial has degree four in s = sin²(angle / 2). */
  private static final int ANGLES = 5;

  /** It has degree eight in the axis. */
  private static final GaussIntegrator LATITUDES = new GaussIntegratorFactory().legendre(5);

  private static final int LONGITUDES = 9;

  private static final GaussIntegrator PANEL = new GaussIntegratorFactory().legendre(16);
  private static final int PANELS = 8;

  private NoiseRule() {}

  static List<Node> of(double kappa) {
    // Chebyshev's points, over the values of s that carry most of the weight.
    double[] points = new double[ANGLES];
    Arrays.setAll(
        points,
        i -> Math.min(1, 4 / kappa) * (1 - StrictMath.cos(Math.PI * (i + 0.5) / ANGLES)) / 2);
    double[] weights = weights(kappa, points);
    List<Node> nodes = new ArrayList<>();
    for (int i = 0; i < ANGLES; i++) {
      double angle = 2 * StrictMath.asin(Math.sqrt(points[i]));
      for (int latitude = 0; latitude < LATITUDES.getNumberOfPoints(); latitude++) {
        for (int longitude = 0; longitude < LONGITUDES; longitude++) {
          Vector3D axis =
              new Vector3D(
                  2 * Math.PI * longitude / LONGITUDES,
                  StrictMath.asin(LATITUDES.getPoint(latitude)));
          nodes.add(
              new Node(
                  weights[i] * LATITUDES.getWeight(latitude) / (2 * LONGITUDES),
                  new Rotation(axis, angle, RotationConvention.VECTOR_OPERATOR)));
        }
      }
    }
    return nodes;
  }

  /** The mean of each point's Lagrange polynomial, where the angle has the density s exp(−2κs). */
  private static double[] weights(double kappa, double[] points) {
    // Beyond 2κs = 60 the density is below rounding error.
    double width = 2 * StrictMath.asin(Math.sqrt(Math.min(1, 30 / kappa))) / PANELS;
    double[] sums = new double[ANGLES];
    for (int panel = 0; panel < PANELS; panel++) {
      for (int node = 0; node < PANEL.getNumberOfPoints(); node++) {
        double sin = StrictMath.sin(width * (panel + (1 + PANEL.getPoint(node)) / 2) / 2);
        double s = sin * sin;
        double density = PANEL.getWeight(node) * s * StrictMath.exp(-2 * kappa * s);
        for (int i = 0; i < ANGLES; i++) {
          double term = density;
          for (int j = 0; j < ANGLES; j++) {
            term *= i == j ? 1 : (s - points[j]) / (points[i] - points[j]);
          }
          sums[i] += term;
        }
      }
    }
    double total = Arrays.stream(sums).sum();
    return Arrays.stream(sums).map(sum -> sum / total).toArray();
  }
}
