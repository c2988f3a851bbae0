package org.topoflock.internal.stability;

import java.util.List;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.topoflock.model.Theory;

/**
 * The paper's macroscopic equations, linearised about a twist.
 *
 * <p>Write ∂ⱼA = [Gⱼ]× A and ∂ₜA = [W]× A. Then r = Σ eⱼ × Gⱼ and δ = Σ eⱼ·Gⱼ, and the equations
 * read W = −c₂ Σ Ωⱼ Gⱼ − Ω × (c₃ ∇log ρ + c₄ r) − c₄ δ Ω. A twist has Gⱼ = k₀ⱼ Ω.
 *
 * <p>The coefficients do not vary in space, so a disturbance ∝ exp(K·x) keeps its form. K is real
 * here; {@link LinearSystem} continues the result to K = ik.
 */
final class IdealTerms {
  static final List<Vector3D> AXES = List.of(Vector3D.PLUS_I, Vector3D.PLUS_J, Vector3D.PLUS_K);

  /**
   * A disturbance, and what it changes.
   *
   * @param wave K
   * @param density ϱ
   * @param rotation θ
   * @param heading δΩ
   * @param densityRate ϱ′
   * @param spin δW
   */
  record Response(
      Vector3D wave,
      double density,
      Vector3D rotation,
      Vector3D heading,
      double densityRate,
      Vector3D spin) {}

  private final Theory theory;
  private final Twist twist;

  IdealTerms(Theory theory, Twist twist) {
    this.theory = theory;
    this.twist = twist;
  }

  /** W of the undisturbed twist. */
  Vector3D spin() {
    Vector3D k0 = twist.waveVector();
    return new Vector3D(
        -theory.c2() * k0.dotProduct(twist.heading()), twist.heading(), -theory.c4(), k0);
  }

  /** Σ aⱼ δGⱼ, where δGⱼ = Kⱼ θ + k₀ⱼ δΩ. */
  Vector3D gradientAlong(Vector3D a, Vector3D wave, Vector3D rotation) {
    return new Vector3D(
        a.dotProduct(wave),
        rotation,
        a.dotProduct(twist.waveVector()),
        rotation.crossProduct(twist.heading()));
  }

  Response to(Vector3D wave, double density, Vector3D rotation) {
    Vector3D k0 = twist.waveVector();
    Vector3D omega = twist.heading();
    Vector3D heading = rotation.crossProduct(omega);
    Vector3D changeOfR = wave.crossProduct(rotation).add(k0.crossProduct(heading));
    double changeOfDelta = wave.dotProduct(rotation) + k0.dotProduct(heading);

    Vector3D transport = gradientAlong(omega, wave, rotation).add(k0.dotProduct(heading), omega);
    Vector3D pressure = omega.crossProduct(wave).scalarMultiply(density);
    Vector3D curvature =
        heading
            .crossProduct(k0.crossProduct(omega))
            .add(omega.crossProduct(changeOfR))
            .add(changeOfDelta, omega)
            .add(k0.dotProduct(omega), heading);
    return new Response(
        wave,
        density,
        rotation,
        heading,
        -theory.c1() * (density * wave.dotProduct(omega) + wave.dotProduct(heading)),
        new Vector3D(-theory.c2(), transport, -theory.c3(), pressure, -theory.c4(), curvature));
  }
}
