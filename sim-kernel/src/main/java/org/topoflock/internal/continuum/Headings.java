package org.topoflock.internal.continuum;

import java.util.Arrays;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.util.FastMath;
import org.topoflock.model.Axis;
import org.topoflock.model.Quaternion;

/**
 * A quadrature on the sphere: an even number of Gauss rings about z, each with twice as many
 * headings. Every heading has its mirror images among them, and none lies in a wall.
 */
final class Headings {
  /** A heading's fields are its mass, and that times the mean cosine and sine of the roll. */
  static final int FIELDS = 3;

  private static final GaussIntegratorFactory RULES = new GaussIntegratorFactory();

  private final int rings;
  private final int around;
  private final GaussIntegrator rule;
  private final Quaternion[] frames;

  Headings(int rings) {
    this.rings = rings;
    around = 2 * rings;
    rule = RULES.legendre(rings);
    frames = new Quaternion[countFor(rings)];
    Arrays.setAll(
        frames,
        h ->
            Quaternion.about(Axis.Z, azimuth(h))
                .times(Quaternion.about(Axis.Y, -FastMath.asin(rule.getPoint(h / around)))));
  }

  static int countFor(int rings) {
    return 2 * rings * rings;
  }

  int rings() {
    return rings;
  }

  int count() {
    return frames.length;
  }

  /** The attitude with this heading and no roll. */
  Quaternion frame(int h) {
    return frames[h];
  }

  /** The weights add up to 1. */
  double weight(int h) {
    return rule.getWeight(h / around) / 2 / around;
  }

  int mirror(int h, Axis normal) {
    int ring = h / around;
    int place = h % around;
    return switch (normal) {
      case X -> ring * around + Math.floorMod(around / 2 - 1 - place, around);
      case Y -> ring * around + around - 1 - place;
      case Z -> (rings - 1 - ring) * around + place;
    };
  }

  /** What a bounce adds to the roll, when the body turns by the smallest rotation. */
  double rollOfBounce(int h, Axis normal) {
    Quaternion before = frames[h];
    Quaternion after = frames[mirror(h, normal)];
    // The smallest rotation is the one that has no part about the heading.
    return 2 * FastMath.atan2(before.dot(quarter(after)), before.dot(after));
  }

  /** The frame times i, so that a roll by ζ gives cos(ζ/2) × frame + sin(ζ/2) × this. */
  static Quaternion quarter(Quaternion frame) {
    return frame.times(new Quaternion(0, 1, 0, 0));
  }

  /** cos θ on a ring. */
  double height(int ring) {
    return rule.getPoint(ring);
  }

  double azimuth(int h) {
    return 2 * Math.PI * (h % around + 0.5) / around;
  }
}
