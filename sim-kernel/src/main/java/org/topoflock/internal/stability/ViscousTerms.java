package org.topoflock.internal.stability;

import java.util.List;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.topoflock.model.Parameters;
import org.topoflock.model.Theory;

/**
 * What a finite radius and a finite jump rate add to {@link IdealTerms}: the next order of the
 * Chapman–Enskog expansion, linearised. No coefficient is fitted.
 */
final class ViscousTerms {
  /** What is added to ϱ′ and to δW. */
  record Correction(double densityRate, Vector3D spin) {}

  /**
   * A particle that is turned by X from the mean attitude of the undisturbed twist.
   *
   * @param velocity v = c₀XΩ
   * @param offset s, the axis of X times the sine of its angle
   * @param lag h = κ s·a, the relative rise in the density of such jumpers along its path
   * @param stiffTurning Qa, where a = W + Σ vⱼ Gⱼ is the spin of the mean attitude along that path
   */
  private record Flight(
      double weight,
      Rotation noise,
      Vector3D velocity,
      Vector3D offset,
      double lag,
      Vector3D stiffTurning) {}

  private final IdealTerms ideal;
  private final Twist twist;
  private final double kappa;
  private final double speed;
  private final double order;

  /** τ, which is 1/ν in continuous time. */
  private final double memory;

  /** νR²/10, the diffusion that comes of averaging over a ball at every jump. */
  private final double smoothing;

  private final List<Flight> flights;

  ViscousTerms(Parameters run, Twist twist, IdealTerms ideal) {
    this.ideal = ideal;
    this.twist = twist;
    kappa = run.kappa();
    speed = run.speed();
    order = Theory.of(run).order();
    // A flight lasts a geometric number of steps. τ is its mean square over twice its mean.
    double flight = run.meanFlight();
    memory = flight - (run.hasParticles() ? run.timeStep() / 2 : 0);
    smoothing = run.radius() * run.radius() / 10 / flight;
    flights = NoiseRule.of(kappa).stream().map(this::flight).toList();
  }

  /** What is added to W. It tips a generalized solution towards a helix. */
  Vector3D spin() {
    Vector3D sum = Vector3D.ZERO;
    for (Flight each : flights) {
      sum = sum.add(each.weight * each.lag, each.stiffTurning);
    }
    return sum.scalarMultiply(memory / order);
  }

  Correction to(IdealTerms.Response first) {
    Vector3D wave = first.wave();
    Vector3D k0 = twist.waveVector();
    double densityRate = 0;
    Vector3D spin = Vector3D.ZERO;
    for (Flight each : flights) {
      Vector3D velocity = each.noise.applyTo(first.heading()).scalarMultiply(speed);
      Vector3D turning =
          first
              .spin()
              .add(ideal.gradientAlong(each.velocity, wave, first.rotation()))
              .add(velocity.dotProduct(k0), twist.heading());
      double along = each.velocity.dotProduct(wave);
      double lag =
          first.densityRate() + along * first.density() + kappa * each.offset.dotProduct(turning);
      double divergence =
          along * (lag + first.density() * each.lag) + velocity.dotProduct(wave) * each.lag;
      densityRate += each.weight * divergence;
      spin =
          spin.add(
              each.weight,
              new Vector3D(
                  divergence,
                  each.offset,
                  each.lag,
                  stiff(each.noise, turning),
                  lag,
                  each.stiffTurning));
    }
    Vector3D laplacian =
        ideal
            .gradientAlong(wave, wave, first.rotation())
            .add(2 * first.density() * wave.dotProduct(k0), twist.heading());
    return new Correction(
        memory * densityRate, new Vector3D(memory / order, spin, smoothing, laplacian));
  }

  private Flight flight(NoiseRule.Node node) {
    Rotation noise = node.rotation();
    Vector3D velocity = noise.applyTo(twist.heading()).scalarMultiply(speed);
    // Commons Math stores the conjugate of the quaternion that turns vectors.
    Vector3D offset =
        new Vector3D(noise.getQ1(), noise.getQ2(), noise.getQ3())
            .scalarMultiply(-2 * noise.getQ0());
    Vector3D turning = ideal.spin().add(velocity.dotProduct(twist.waveVector()), twist.heading());
    return new Flight(
        node.weight(),
        noise,
        velocity,
        offset,
        kappa * offset.dotProduct(turning),
        stiff(noise, turning));
  }

  /** Qa = ½ (tr X − Xᵀ) a, the rate at which s falls while the mean attitude spins at a. */
  private static Vector3D stiff(Rotation noise, Vector3D a) {
    double trace = 4 * noise.getQ0() * noise.getQ0() - 1;
    return new Vector3D(trace / 2, a, -0.5, noise.applyInverseTo(a));
  }
}
