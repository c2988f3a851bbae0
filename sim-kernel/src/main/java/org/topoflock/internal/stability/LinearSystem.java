package org.topoflock.internal.stability;

import static org.topoflock.internal.stability.IdealTerms.AXES;

import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.util.FastMath;
import org.jspecify.annotations.Nullable;
import org.topoflock.model.Parameters;
import org.topoflock.model.Theory;

/**
 * The equations y′ = L y of a disturbance y = (ϱ, θ) exp(ik·x), in the frame that turns with the
 * heading. There the twist stands still and k turns, and L is a polynomial of degree two in k.
 */
final class LinearSystem {
  private static final int ENTRIES = ComplexMatrix.ENTRIES;

  private final Twist twist;

  /** The rate at which the frame turns; 0 for a helix or a flock. */
  private final double turning;

  /** By entry of L: its terms in 1, in Kᵢ, and in KᵢKⱼ for j ≤ i. */
  private final double[] constant;

  private final double[][] linear = new double[3][ENTRIES];
  private final double[][] quadratic = new double[6][ENTRIES];

  /** The paper's equations. */
  static LinearSystem ideal(Parameters run, Twist twist) {
    return new LinearSystem(run, twist, /* damped= */ false);
  }

  /** The paper's equations with the viscous terms. */
  static LinearSystem damped(Parameters run, Twist twist) {
    return new LinearSystem(run, twist, /* damped= */ true);
  }

  private LinearSystem(Parameters run, Twist twist, boolean damped) {
    this.twist = twist;
    Theory theory = Theory.of(run);
    turning = twist.turns() ? theory.c4() * twist.waveVector().getNorm() : 0;
    IdealTerms ideal = new IdealTerms(theory, twist);
    ViscousTerms viscous = damped ? new ViscousTerms(run, twist, ideal) : null;
    Vector3D spin =
        ideal
            .spin()
            .add(turning, twist.axis())
            .add(viscous == null ? Vector3D.ZERO : viscous.spin());
    Function<Vector3D, double[]> matrix = wave -> realMatrix(ideal, viscous, spin, wave);

    // Ten values fix the polynomial. They are taken at the box's scale, so that none is lost in
    // the rounding of another.
    double unit = twist.isFlock() ? 1 / run.box().longestSide() : twist.waveVector().getNorm();
    constant = matrix.apply(Vector3D.ZERO);
    double[][] ahead = new double[3][];
    for (int i = 0, term = 0; i < 3; i++) {
      ahead[i] = matrix.apply(AXES.get(i).scalarMultiply(unit));
      for (int j = 0; j < i; j++, term++) {
        double[] both = matrix.apply(new Vector3D(unit, AXES.get(i), unit, AXES.get(j)));
        for (int e = 0; e < ENTRIES; e++) {
          quadratic[term][e] = (both[e] - ahead[i][e] - ahead[j][e] + constant[e]) / (unit * unit);
        }
      }
      double[] behind = matrix.apply(AXES.get(i).scalarMultiply(-unit));
      for (int e = 0; e < ENTRIES; e++) {
        linear[i][e] = (ahead[i][e] - behind[e]) / (2 * unit);
        quadratic[term][e] = (ahead[i][e] + behind[e] - 2 * constant[e]) / (2 * unit * unit);
      }
      term++;
    }
  }

  /** The system of the disturbance whose wave vector is k at time zero. */
  Wave wave(Vector3D k) {
    return new Wave(k);
  }

  /** L as a function of time. */
  final class Wave {
    private final Vector3D along;
    private final Vector3D across;
    private final Vector3D aside;

    private Wave(Vector3D k) {
      along = twist.axis().scalarMultiply(k.dotProduct(twist.axis()));
      across = k.subtract(along);
      aside = twist.axis().crossProduct(k);
    }

    /** The period of L; infinite if it is constant. */
    double period() {
      return across.getNorm() == 0 ? Double.POSITIVE_INFINITY : 2 * Math.PI / turning;
    }

    /** The eigenvalues of L at a time. */
    List<Complex> eigenvalues(double time) {
      double[] matrix = new double[ComplexMatrix.LENGTH];
      at(time, matrix);
      return ComplexMatrix.eigenvalues(matrix);
    }

    /**
     * About how often an integrator evaluates L in a unit of time. It has to resolve the beats
     * between the branches, but only to stay stable against their differences in damping.
     */
    double work() {
      double most = 0;
      for (int i = 0; i < 3; i++) {
        List<Complex> values = eigenvalues(turning == 0 ? 0 : i * Math.PI / 3 / turning);
        for (Complex one : values) {
          for (Complex other : values) {
            Complex gap = one.subtract(other);
            most = Math.max(most, 12 * gap.getImaginary() + 2 * Math.abs(gap.getReal()));
          }
        }
      }
      return most;
    }

    /** Writes L at a time into a {@link ComplexMatrix}. */
    void at(double time, double[] matrix) {
      double cos = FastMath.cos(turning * time);
      double sin = FastMath.sin(turning * time);
      double x = along.getX() + cos * across.getX() + sin * aside.getX();
      double y = along.getY() + cos * across.getY() + sin * aside.getY();
      double z = along.getZ() + cos * across.getZ() + sin * aside.getZ();
      for (int e = 0; e < ENTRIES; e++) {
        matrix[e] =
            constant[e]
                - x * (x * quadratic[0][e] + y * quadratic[1][e] + z * quadratic[3][e])
                - y * (y * quadratic[2][e] + z * quadratic[4][e])
                - z * z * quadratic[5][e];
        matrix[ENTRIES + e] = x * linear[0][e] + y * linear[1][e] + z * linear[2][e];
      }
    }
  }

  /** L for a disturbance ∝ exp(K·x) with real K. Its rotation follows θ′ = δW + W × θ. */
  private static double[] realMatrix(
      IdealTerms ideal, @Nullable ViscousTerms viscous, Vector3D spin, Vector3D wave) {
    double[] matrix = new double[ENTRIES];
    for (int column = 0; column < 4; column++) {
      Vector3D rotation = column == 0 ? Vector3D.ZERO : AXES.get(column - 1);
      IdealTerms.Response response = ideal.to(wave, column == 0 ? 1 : 0, rotation);
      double densityRate = response.densityRate();
      Vector3D rate = response.spin().add(spin.crossProduct(rotation));
      if (viscous != null) {
        ViscousTerms.Correction correction = viscous.to(response);
        densityRate += correction.densityRate();
        rate = rate.add(correction.spin());
      }
      matrix[column] = densityRate;
      matrix[4 + column] = rate.getX();
      matrix[8 + column] = rate.getY();
      matrix[12 + column] = rate.getZ();
    }
    return matrix;
  }
}
