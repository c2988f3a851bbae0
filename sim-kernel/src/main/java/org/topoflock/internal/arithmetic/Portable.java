package org.topoflock.internal.arithmetic;

import org.topoflock.internal.noise.NoiseBlend;
import org.topoflock.internal.noise.RotationNoise;

/**
 * Every operation that decides a bit of a run, one particle at a time; docs/arithmetic.md explains
 * them. The opencl engine runs this very code, and the simd engine has a vector twin of each
 * method.
 *
 * <p>Only what every OpenCL device rounds alike is used: addition, multiplication, fma and
 * conversions. No product is added but through fma, so a compiler has nothing left to fuse. Aparapi
 * translates this class, which rules out objects and casts of bits, and integers that may wrap are
 * worked out in 64 bits, since a signed overflow is undefined on the device.
 */
public final class Portable extends AparapiMappings.BuiltIns {
  /** Adding this and taking it away again rounds a float below 2²² to a whole number. */
  public static final float ROUNDER = 0x1.8p23f;

  /** Each product in a neighbour sum is rounded to a multiple of this. */
  public static final float TERM_UNIT = 0x1p-23f;

  /**
   * Floats from 1 to 2 are {@link #TERM_UNIT} apart, so fma rounds a square to that unit by adding
   * this, and any other product by adding {@link #MIXED_BASE}.
   */
  public static final float SQUARE_BASE = 1;

  public static final float MIXED_BASE = 1.5f;

  /**
   * A square with this share of the squared trace has its second eigenvalue below 1e-8 of its
   * first.
   */
  public static final float SETTLED_TRACE = 1 - 2e-4f;

  /** Enough to part eigenvalues one rounding error apart. Any vector between tied ones is right. */
  public static final int MOST_SQUARINGS = 28;

  /** A quaternion's parts lie midway between multiples of one over this. */
  public static final float PART_LEVELS = 0x1p22f;

  public static final int NEWTON_STEPS = 4;

  private Portable() {}

  public static float headingX(float y, float z) {
    return fma(fma(y, y, z * z), -2f, 1f);
  }

  public static float headingY(float w, float x, float y, float z) {
    return 2f * fma(x, y, w * z);
  }

  public static float headingZ(float w, float x, float y, float z) {
    return 2f * fma(x, z, -(w * y));
  }

  /**
   * A coordinate after a flight, or before it if the reach is negative.
   *
   * @param reach the length of the flight, in grains
   * @param grain in the units of a coordinate, of which 2³² make a period
   */
  public static int flown(int coordinate, float heading, float reach, int grain) {
    int grains = (int) (fma(heading, reach, ROUNDER) - ROUNDER);
    return (int) ((long) coordinate + (long) grains * (long) grain);
  }

  /** From one coordinate to another by the shorter way round the box. */
  public static float apart(int from, int to) {
    return (float) (int) ((long) to - (long) from);
  }

  /**
   * Negative if a particle is inside a ball of radius one.
   *
   * @param backX from the particle's anchor to the ball's centre, as {@link #apart} gives it
   * @param outY from the centre to the anchor, and likewise {@code outZ}
   * @param unitX the length of a coordinate's unit, and likewise the others
   * @param travel how far the particle has flown from its anchor
   */
  public static float beyondBall(
      float backX,
      float outY,
      float outZ,
      float unitX,
      float unitY,
      float unitZ,
      float travel,
      float w,
      float x,
      float y,
      float z) {
    float ty = y * (2f * travel);
    float tz = z * (2f * travel);
    float dx = fma(ty, y, fma(tz, z, fma(backX, unitX, -travel)));
    float dy = fma(ty, x, fma(tz, w, outY * unitY));
    float dz = fma(-ty, w, fma(tz, x, outZ * unitZ));
    return fma(dx, dx, fma(dy, dy, fma(dz, dz, -1f)));
  }

  /** The product of two parts in whole units, which add up to the same in any order. */
  public static int units(float a, float b, float base) {
    return bits(fma(a, b, base)) - bits(base);
  }

  /**
   * An entry of Σ q qᵀ from its units. What rounding took from the jumper's own product a × b is
   * given back, so that a lone particle keeps its attitude.
   */
  public static float entry(long units, float a, float b, float base) {
    float rounded = fma(a, b, base) - base;
    return fma((float) units, TERM_UNIT, fma(a, b, -rounded));
  }

  /**
   * A part of a quaternion, scaled and then rounded to an odd multiple of 2⁻²³. So it is never
   * zero, and no product of parts is subnormal, which devices treat differently.
   */
  public static float snap(float part, float scale) {
    float level = fma(part, scale * PART_LEVELS, -0.5f);
    float raised = level < -PART_LEVELS ? -PART_LEVELS : level;
    float bounded = raised > PART_LEVELS - 1f ? PART_LEVELS - 1f : raised;
    return fma((bounded + ROUNDER) - ROUNDER, 1f / PART_LEVELS, 0.5f / PART_LEVELS);
  }

  /** 1/√value of a positive value, by Newton's method between 1 and 4. */
  public static float inverseRoot(float value) {
    float reduced = value;
    float scale = 1f;
    while (reduced < 1f && reduced > 0f) {
      reduced = reduced * 4f;
      scale = scale * 2f;
    }
    while (reduced >= 4f) {
      reduced = reduced * 0.25f;
      scale = scale * 0.5f;
    }
    float root = fma(reduced, -0.16f, 1.1f);
    for (int step = 0; step < NEWTON_STEPS; step++) {
      root = fma(root, fma(reduced * -0.5f * root, root, 0.5f), root);
    }
    return root * scale;
  }

  /** tan(θ/4) of the noise that a word stands for. */
  public static float noiseTangent(NoiseBlend noise, int word) {
    int zeros = Integer.numberOfLeadingZeros(RotationNoise.tailLevel(word));
    float lower = lookUpTangent(noise.lower().singlePrecisionTable(), 0, word, zeros);
    return noise.share() == 0
        ? lower
        : blend(
            lower,
            lookUpTangent(noise.upper().singlePrecisionTable(), 0, word, zeros),
            noise.share());
  }

  public static float blend(float lower, float upper, float share) {
    return fma(upper - lower, share, lower);
  }

  /**
   * The tangent from the table of a {@link RotationNoise} that starts at {@code table[first]}, and
   * the leading zeros of the word's tail level.
   */
  public static float lookUpTangent(float[] table, int first, int word, int zeros) {
    int at = first + RotationNoise.cubicIndex(word, zeros);
    float u = (float) RotationNoise.cubicOffset(word, zeros) * 0x1p-26f;
    return fma(fma(fma(table[at + 3], u, table[at + 2]), u, table[at + 1]), u, table[at]);
  }

  /**
   * Writes a jumper's new attitude from {@code turned[at]} on: the leading eigenvector of the
   * matrix with this upper triangle, times the noise. The matrix is squared until it is of rank
   * one.
   */
  public static void jump(
      float ww,
      float wx,
      float wy,
      float wz,
      float xx,
      float xy,
      float xz,
      float yy,
      float yz,
      float zz,
      float tangent,
      int heightWord,
      int azimuthWord,
      float[] turned,
      int at) {
    int roundsLeft = MOST_SQUARINGS;
    while (roundsLeft > 0) {
      float before = ww + xx + yy + zz;
      float ww2 = dot(ww, ww, wx, wx, wy, wy, wz, wz);
      float wx2 = dot(ww, wx, wx, xx, wy, xy, wz, xz);
      float wy2 = dot(ww, wy, wx, xy, wy, yy, wz, yz);
      float wz2 = dot(ww, wz, wx, xz, wy, yz, wz, zz);
      float xx2 = dot(wx, wx, xx, xx, xy, xy, xz, xz);
      float xy2 = dot(wx, wy, xx, xy, xy, yy, xz, yz);
      float xz2 = dot(wx, wz, xx, xz, xy, yz, xz, zz);
      float yy2 = dot(wy, wy, xy, xy, yy, yy, yz, yz);
      float yz2 = dot(wy, wz, xy, xz, yy, yz, yz, zz);
      float zz2 = dot(wz, wz, xz, xz, yz, yz, zz, zz);
      float after = ww2 + xx2 + yy2 + zz2;
      float scale = toBelowOne(after);
      ww = ww2 * scale;
      wx = wx2 * scale;
      wy = wy2 * scale;
      wz = wz2 * scale;
      xx = xx2 * scale;
      xy = xy2 * scale;
      xz = xz2 * scale;
      yy = yy2 * scale;
      yz = yz2 * scale;
      zz = zz2 * scale;
      roundsLeft = before * before * SETTLED_TRACE > after ? roundsLeft - 1 : 0;
    }
    // Every column is now a multiple of the eigenvector. The first of the longest is taken.
    float longest = ww;
    float mw = ww;
    float mx = wx;
    float my = wy;
    float mz = wz;
    if (xx > longest) {
      longest = xx;
      mw = wx;
      mx = xx;
      my = xy;
      mz = xz;
    }
    if (yy > longest) {
      longest = yy;
      mw = wy;
      mx = xy;
      my = yy;
      mz = yz;
    }
    if (zz > longest) {
      mw = wz;
      mx = xz;
      my = yz;
      mz = zz;
    }
    addNoise(mw, mx, my, mz, tangent, heightWord, azimuthWord, turned, at);
  }

  /** 1 − |height| of the noise's axis, which keeps its precision near the poles. */
  public static float belowPole(int heightWord) {
    return fma((float) (Integer.MAX_VALUE - (heightWord ^ (heightWord >> 31))), 0x1p-31f, 0x1p-32f);
  }

  /** The noise is (1 − t², 2t × axis), as in {@link RotationNoise#rotation}. */
  private static void addNoise(
      float mw,
      float mx,
      float my,
      float mz,
      float t,
      int heightWord,
      int azimuthWord,
      float[] turned,
      int at) {
    // Taylor series at half of the azimuth, which are exact to rounding up to π/2.
    float angle = (float) azimuthWord * (float) (Math.PI * 0x1p-32);
    float a2 = angle * angle;
    float odd =
        fma(fma(fma(a2, 1f / 6227020800f, -1f / 39916800), a2, 1f / 362880), a2, -1f / 5040);
    float sine = fma(fma(fma(odd, a2, 1f / 120), a2, -1f / 6) * a2, angle, angle);
    float even = fma(fma(fma(a2, 1f / 479001600, -1f / 3628800), a2, 1f / 40320), a2, -1f / 720);
    float cosine = fma(fma(fma(even, a2, 1f / 24), a2, -0.5f), a2, 1f);
    float gap = belowPole(heightWord);
    float squaredRing = gap * (2f - gap);
    float ring = squaredRing * inverseRoot(squaredRing) * (2f * t);
    float rw = fma(-t, t, 1f);
    float rx = fma(sine * -2f, sine, 1f) * ring;
    float ry = sine * 2f * cosine * ring;
    float rz = (float) heightWord * 0x1p-31f * (2f * t);
    float w = dot(mw, rw, -mx, rx, -my, ry, -mz, rz);
    float x = dot(mw, rx, mx, rw, my, rz, -mz, ry);
    float y = dot(mw, ry, -mx, rz, my, rw, mz, rx);
    float z = dot(mw, rz, mx, ry, -my, rx, mz, rw);
    float scale = inverseRoot(dot(w, w, x, x, y, y, z, z));
    turned[at] = snap(w, scale);
    turned[at + 1] = snap(x, scale);
    turned[at + 2] = snap(y, scale);
    turned[at + 3] = snap(z, scale);
  }

  private static float dot(
      float a0, float b0, float a1, float b1, float a2, float b2, float a3, float b3) {
    return fma(a0, b0, fma(a1, b1, fma(a2, b2, a3 * b3)));
  }

  /** The power of two that brings a positive value into [½, 1). */
  private static float toBelowOne(float value) {
    float scale = 1f;
    while (value * scale >= 1f) {
      scale = scale * 0.5f;
    }
    while (value * scale < 0.5f && value > 0f) {
      scale = scale * 2f;
    }
    return scale;
  }
}
