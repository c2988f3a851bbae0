package org.topoflock.internal.noise;

import org.topoflock.model.Quaternion;

/**
 * The noise at a κ that changes. A table takes milliseconds to make, so tables are made only on a
 * fixed ladder of κ, and each quantile is interpolated between the two nearest rungs.
 *
 * @param share the weight of the upper rung, which is zero on a rung
 */
public record NoiseBlend(RotationNoise lower, RotationNoise upper, float share) {
  /** A share is a whole number of these parts, as which it travels to a device. */
  public static final float SHARE_LEVELS = 0x1p24f;

  /** The rungs are the κ at which κ + 2 has seven bits, so most round values need no blend. */
  private static final int RUNGS_AN_OCTAVE = 64;

  private static final double OFFSET = 2;

  /** With a table of its own. */
  public static NoiseBlend exactly(double kappa) {
    RotationNoise noise = RotationNoise.of(kappa);
    return new NoiseBlend(noise, noise, 0);
  }

  public static NoiseBlend onLadder(double kappa) {
    double spacing = Math.scalb(1.0, Math.getExponent(kappa + OFFSET)) / RUNGS_AN_OCTAVE;
    double below = Math.floor((kappa + OFFSET) / spacing) * spacing - OFFSET;
    float share = (float) Math.round((kappa - below) / spacing * SHARE_LEVELS) / SHARE_LEVELS;
    return share == 0
        ? exactly(below)
        : new NoiseBlend(RotationNoise.of(below), RotationNoise.of(below + spacing), share);
  }

  /** The rotation that the words of a jump stand for. */
  public Quaternion rotation(int[] words) {
    double tangent = lower.tangent(words[Draws.ANGLE]);
    return RotationNoise.rotation(
        tangent + share * (upper.tangent(words[Draws.ANGLE]) - tangent), words);
  }
}
