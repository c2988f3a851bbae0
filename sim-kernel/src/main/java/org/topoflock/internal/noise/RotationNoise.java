package org.topoflock.internal.noise;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.topoflock.model.Quaternion;

/**
 * Von Mises rotations about the identity, by inverting the law of the angle.
 *
 * <p>A table is used because a rejection sampler could accept in single precision what it rejects
 * in double, and the engines would then draw different noise. The table holds t = tan(θ/4), for
 * which the rotation is ∝ (1 − t², 2t × axis). It is made of cubics, sixteen for each halving of
 * the probability in a tail, so that even the rarest angles are drawn rightly.
 */
public final class RotationNoise {
  private static final int OCTAVES = 31;
  private static final int PIECES = 16;

  /** Room for the rungs of a {@link NoiseBlend} over ten octaves. */
  private static final int MOST_CACHED = 640;

  private static final Map<Double, RotationNoise> CACHE = new ConcurrentHashMap<>();

  public static final int TABLE_LENGTH = 2 * OCTAVES * PIECES * 4;

  private final double[] cubics = new double[TABLE_LENGTH];
  private final float[] singlePrecision = new float[TABLE_LENGTH];

  private RotationNoise(double kappa) {
    AngleLaw law = new AngleLaw(kappa);
    for (int octave = 0; octave < OCTAVES; octave++) {
      tabulate(law, octave, false);
      tabulate(law, octave, true);
    }
    for (int i = 0; i < TABLE_LENGTH; i++) {
      singlePrecision[i] = (float) cubics[i];
    }
  }

  public static RotationNoise of(double kappa) {
    if (CACHE.size() > MOST_CACHED) {
      CACHE.clear();
    }
    return CACHE.computeIfAbsent(kappa, RotationNoise::new);
  }

  /** The rotation that the words of a jump stand for. */
  public Quaternion rotation(int[] words) {
    return rotation(tangent(words[Draws.ANGLE]), words);
  }

  double tangent(int word) {
    int zeros = Integer.numberOfLeadingZeros(tailLevel(word));
    int at = cubicIndex(word, zeros);
    double u = cubicOffset(word, zeros) * 0x1p-26;
    return cubics[at] + u * (cubics[at + 1] + u * (cubics[at + 2] + u * cubics[at + 3]));
  }

  static Quaternion rotation(double t, int[] words) {
    double height = Draws.centred(words[Draws.HEIGHT]);
    double azimuth = Math.PI * Draws.centred(words[Draws.AZIMUTH]);
    double ring = 2 * t * Math.sqrt(1 - height * height);
    return new Quaternion(
            1 - t * t,
            ring * StrictMath.cos(azimuth),
            ring * StrictMath.sin(azimuth),
            2 * t * height)
        .normalized();
  }

  /** The cubics of tan(θ/4), as the fast engines read them. They share the array. */
  public float[] singlePrecisionTable() {
    return singlePrecision;
  }

  /** 2³² × the probability in the nearer tail; the word's sign says which tail that is. */
  public static int tailLevel(int word) {
    return (word & Integer.MAX_VALUE) | 1;
  }

  /** Where the four coefficients of a word's cubic start in the table. */
  public static int cubicIndex(int word, int zeros) {
    int octave = ((word >> 31) & OCTAVES) + zeros - 1;
    return 4 * (octave * PIECES + (((tailLevel(word) << (zeros - 1)) >> 26) & (PIECES - 1)));
  }

  /** The place of a word within its cubic, from 0 to 2²⁶. */
  public static int cubicOffset(int word, int zeros) {
    return (tailLevel(word) << (zeros - 1)) & ((1 << 26) - 1);
  }

  /** Hermite cubics through the exact quantiles and their slopes. */
  private void tabulate(AngleLaw law, int octave, boolean upperTail) {
    double span = Math.scalb(0.25, -octave) / PIECES;
    double[] value = new double[PIECES + 1];
    double[] slope = new double[PIECES + 1];
    for (int node = 0; node <= PIECES; node++) {
      double angle = law.quantile((PIECES + node) * span, upperTail);
      value[node] = StrictMath.tan(angle / 4);
      slope[node] =
          (upperTail ? -span : span) * (1 + value[node] * value[node]) / 4 / law.density(angle);
    }
    for (int piece = 0; piece < PIECES; piece++) {
      int at = 4 * (((upperTail ? OCTAVES : 0) + octave) * PIECES + piece);
      double rise = value[piece + 1] - value[piece];
      cubics[at] = value[piece];
      cubics[at + 1] = slope[piece];
      cubics[at + 2] = 3 * rise - 2 * slope[piece] - slope[piece + 1];
      cubics[at + 3] = slope[piece] + slope[piece + 1] - 2 * rise;
    }
  }
}
