package org.topoflock.internal.stability;

import static org.apache.commons.math3.geometry.euclidean.threed.Vector3D.PLUS_I;
import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.stability.IdealTerms.AXES;
import static org.topoflock.testing.Fixtures.parameters;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Theory;

/** The linear systems against finite differences of the nonlinear equations that they come from. */
class LinearSystemTest {
  private static final double SIZE = 1e-4;
  private static final double STEP = 1e-4;

  private static Parameters point(double kappa, int winding, double angle) {
    return parameters("particles=2 duration=0 radius=1e-3 jump-rate=1000 nu-dt=1e-5 speed=1.3")
        .initial(InitialState.GENERALIZED)
        .set(Parameter.KAPPA, kappa)
        .set(Parameter.WINDING, winding)
        .set(Parameter.POLAR_ANGLE, angle)
        .build();
  }

  /** The terms are of size 10, and central differences of step 1e-4 are good to 1e-5. */
  @ParameterizedTest
  @CsvSource({"10, 1, 1.5707963267948966", "2, -1, 0.7", "20, 2, 2.5", "5, 1, 0", "5, 0, 1"})
  void theIdealSystemLinearisesThePapersEquations(double kappa, int winding, double angle) {
    Parameters run = point(kappa, winding, angle);
    Twist twist = Twist.startOf(run).orElseThrow();
    Parameters other = point(1.1 * kappa, winding, angle);
    for (long seed = 1; seed <= 5; seed++) {
      DisturbedTwist right =
          new DisturbedTwist(run, LinearSystem.ideal(run, twist), Vector3D.ZERO, seed);
      DisturbedTwist wrong =
          new DisturbedTwist(run, LinearSystem.ideal(other, twist), Vector3D.ZERO, seed);
      assertThat(macroscopic(run, right, 0).getNorm()).isLessThan(1e-5);
      assertThat(slope(size -> macroscopic(run, right, size))).isLessThan(1e-4);
      assertThat(slope(size -> macroscopic(run, wrong, size))).isGreaterThan(1e-2);
    }
  }

  /**
   * The ideal system misses the kinetic equation by the viscous terms. These leave the next order,
   * which is smaller by |k| c₀/ν, or about a fiftieth.
   */
  @ParameterizedTest
  @CsvSource({"10, 1, 1.5707963267948966", "2, -1, 0.7", "20, 1, 2.5", "5, 1, 0", "5, 0, 1"})
  void theDampedSystemLinearisesTheKineticEquation(double kappa, int winding, double angle) {
    Parameters run = point(kappa, winding, angle);
    Twist twist = Twist.startOf(run).orElseThrow();
    Vector3D drift = new ViscousTerms(run, twist, new IdealTerms(Theory.of(run), twist)).spin();
    DisturbedTwist ideal =
        new DisturbedTwist(run, LinearSystem.ideal(run, twist), Vector3D.ZERO, 1);
    DisturbedTwist damped = new DisturbedTwist(run, LinearSystem.damped(run, twist), drift, 1);
    assertThat(slope(size -> kinetic(run, damped, size)))
        .isLessThan(0.02 * slope(size -> kinetic(run, ideal, size)));
    if (twist.turns() && !twist.isMill()) {
      assertThat(kinetic(run, damped, 0).getNorm())
          .isLessThan(0.02 * kinetic(run, ideal, 0).getNorm());
    }
  }

  private static double slope(DoubleFunction<RealVector> residual) {
    return residual.apply(SIZE).subtract(residual.apply(-SIZE)).getNorm() / (2 * SIZE);
  }

  /** The left sides of the paper's equations for ρ, Ω, u and v, with r and δ as it defines them. */
  private static RealVector macroscopic(Parameters run, DisturbedTwist field, double size) {
    Theory theory = Theory.of(run);
    double t = field.time;
    Vector3D x = field.place;
    List<Function<Vector3D, Vector3D>> frame = new ArrayList<>();
    AXES.forEach(axis -> frame.add(at -> field.attitude(size, t, at).applyTo(axis)));
    Vector3D omega = frame.get(0).apply(x);
    Vector3D r = Vector3D.ZERO;
    double delta = 0;
    Vector3D gradient = Vector3D.ZERO;
    for (int i = 0; i < 3; i++) {
      Vector3D own = frame.get(i).apply(x);
      r = r.add(divergence(frame.get(i), x), own);
      delta += along(own, frame.get((i + 1) % 3), x).dotProduct(frame.get((i + 2) % 3).apply(x));
      Vector3D axis = AXES.get(i);
      gradient =
          gradient.add(along(axis, at -> axis.scalarMultiply(field.density(size, t, at)), x));
    }
    Vector3D force =
        new Vector3D(theory.c3() / field.density(size, t, x), gradient, theory.c4(), r);
    Vector3D spin = omega.crossProduct(force).add(theory.c4() * delta, omega);

    double flux =
        divergence(at -> frame.get(0).apply(at).scalarMultiply(field.density(size, t, at)), x);
    double rise = field.density(size, t + STEP, x) - field.density(size, t - STEP, x);
    RealVector residual = new ArrayRealVector(1, rise / (2 * STEP) + theory.c1() * flux);
    for (int i = 0; i < 3; i++) {
      Vector3D change =
          field
              .attitude(size, t + STEP, x)
              .applyTo(AXES.get(i))
              .subtract(field.attitude(size, t - STEP, x).applyTo(AXES.get(i)));
      Vector3D sum =
          new Vector3D(1 / (2 * STEP), change, theory.c2(), along(omega, frame.get(i), x))
              .add(spin.crossProduct(frame.get(i).apply(x)));
      residual = residual.append(new ArrayRealVector(sum.toArray()));
    }
    return residual;
  }

  private static Vector3D along(Vector3D way, Function<Vector3D, Vector3D> field, Vector3D x) {
    return field
        .apply(x.add(STEP, way))
        .subtract(field.apply(x.subtract(STEP, way)))
        .scalarMultiply(1 / (2 * STEP));
  }

  private static double divergence(Function<Vector3D, Vector3D> field, Vector3D x) {
    return AXES.stream().mapToDouble(axis -> along(axis, field, x).dotProduct(axis)).sum();
  }

  /**
   * The particles at a place are those that jumped an exponential time ago, and flew straight.
   * Their density must be the field's, and their mean attitude over a ball must be the field's too.
   * The result is the excess of the one, and the rotation to the other.
   */
  private static RealVector kinetic(Parameters run, DisturbedTwist field, double size) {
    Rotation mean = field.attitude(size, field.time, field.place);
    // Six points have the moments of a ball up to the third, and two those of the flight time.
    List<Vector3D> ball = new ArrayList<>();
    for (Vector3D axis : AXES) {
      ball.add(field.place.add(Math.sqrt(0.6) * run.radius(), axis));
      ball.add(field.place.subtract(Math.sqrt(0.6) * run.radius(), axis));
    }
    GaussIntegrator rule = new GaussIntegratorFactory().legendre(20);
    GaussIntegrator latitudes = new GaussIntegratorFactory().legendre(5);
    double total = 0;
    double density = 0;
    Vector3D rotation = Vector3D.ZERO;
    for (int node = 0; node < 20 * 5 * 10; node++) {
      double angle = Math.PI * (1 + rule.getPoint(node % 20)) / 2;
      int longitude = node / 100;
      Vector3D axis =
          new Vector3D(0.2 * Math.PI * longitude, Math.asin(latitudes.getPoint(node / 20 % 5)));
      double haar =
          rule.getWeight(node % 20) * latitudes.getWeight(node / 20 % 5) * (1 - Math.cos(angle));
      Rotation own = DisturbedTwist.turn(axis.scalarMultiply(angle)).applyTo(mean);
      total += haar * vonMises(run, mean, own);
      density += haar * arriving(run, field, size, own, field.place);
      for (Vector3D place : ball) {
        double count = haar * arriving(run, field, size, own, place) / ball.size();
        rotation = rotation.add(count * Math.sin(angle), axis);
      }
    }
    return new ArrayRealVector(rotation.scalarMultiply(1 / total).toArray())
        .append(density / total - field.density(size, field.time, field.place));
  }

  private static double arriving(
      Parameters run, DisturbedTwist field, double size, Rotation own, Vector3D place) {
    double sum = 0;
    for (double root : new double[] {-Math.sqrt(2), Math.sqrt(2)}) {
      double flight = (2 + root) / run.get(Parameter.JUMP_RATE);
      double t = field.time - flight;
      Vector3D x = place.subtract(run.speed() * flight, own.applyTo(PLUS_I));
      sum +=
          (2 - root)
              / 4
              * field.density(size, t, x)
              * vonMises(run, field.attitude(size, t, x), own);
    }
    return sum;
  }

  private static double vonMises(Parameters run, Rotation mean, Rotation own) {
    double scalar = mean.applyInverseTo(own).getQ0();
    return Math.exp(2 * run.kappa() * (scalar * scalar - 1));
  }
}
