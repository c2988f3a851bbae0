package org.topoflock.internal.arithmetic;

import static org.topoflock.internal.arithmetic.Anchored.CLEAR_FROM;
import static org.topoflock.internal.arithmetic.Anchored.CLEAR_SPAN;
import static org.topoflock.internal.arithmetic.Anchored.GRAIN;
import static org.topoflock.internal.arithmetic.Anchored.LAST;
import static org.topoflock.internal.arithmetic.Anchored.STRIDE;
import static org.topoflock.internal.arithmetic.Anchored.UNIT;
import static org.topoflock.internal.engine.Batch.QW;
import static org.topoflock.internal.engine.Batch.QX;
import static org.topoflock.internal.engine.Batch.QY;
import static org.topoflock.internal.engine.Batch.QZ;
import static org.topoflock.internal.engine.Batch.X;
import static org.topoflock.internal.engine.Batch.Y;
import static org.topoflock.internal.engine.Batch.Z;

import org.topoflock.internal.arithmetic.AparapiMappings.BuiltIns;

/**
 * Walls in the portable arithmetic, for a particle as {@link Anchored} takes it. Every engine runs
 * this very code, after a step's flight and before its jumps.
 */
public final class Bounce extends BuiltIns {
  /** In grains, more than rounding can add to a step's flight. */
  static final float ROUNDING = 3;

  private static final int NO_WALL = -1;

  /** More than any epoch has. */
  private static final float MANY_STEPS = 1e6f;

  /** Less than any sum of two parts but zero. */
  private static final float SLIGHT = 0x1p-24f;

  private Bounce() {}

  /** Brings a particle back from any walls that it has crossed. One inside is left as it is. */
  public static void offWalls(int[] table, int first, int[] state, int at, int pitch, int age) {
    int axis = firstCrossed(table, first, state, at, pitch, age);
    while (axis != NO_WALL) {
      Anchored.shiftAnchor(table, first, state, at, pitch, age);
      int beyond = state[at + axis * pitch];
      long past = overshoot(beyond, table[first + LAST + axis]);
      state[at + axis * pitch] = (int) ((long) beyond - past);
      mirrorHeading(state, at, pitch, axis);
      Anchored.shiftAnchor(table, first, state, at, pitch, -age);
      axis = firstCrossed(table, first, state, at, pitch, age);
    }
  }

  /** Negative for a position within an epoch's flight of a wall. */
  public static long roomToWalls(int[] table, int first, int x, int y, int z) {
    return roomAlong(table, first + X, x)
        | roomAlong(table, first + Y, y)
        | roomAlong(table, first + Z, z);
  }

  /**
   * For how many more steps a particle is sure to stay inside, whatever its jumps. This errs on the
   * short side, and decides no bit.
   *
   * @param toJump the steps for which it keeps its heading
   */
  public static int clearSteps(
      int[] table, int first, int[] state, int at, int pitch, int age, int toJump) {
    float straight = (float) toJump;
    float clear = MANY_STEPS;
    for (int axis = X; axis <= Z; axis++) {
      int last = table[first + LAST + axis];
      if (last != NO_WALL) {
        long here =
            withoutSign(Anchored.coordinateAfter(table, first, state, at, pitch, axis, age));
        float grain = (float) table[first + GRAIN + axis];
        float stride = BuiltIns.fromBits(table[first + STRIDE + axis]) * grain;
        float velocity = Anchored.headingAlong(state, at, pitch, axis) * stride;
        float rounding = ROUNDING * grain;
        float fastest = BuiltIns.fma(stride, 1.001f, rounding);
        float toFirst = stepsToCover((float) here, rounding - velocity, straight, fastest);
        float toLast =
            stepsToCover(
                (float) (withoutSign(last) - here), rounding + velocity, straight, fastest);
        clear = BuiltIns.min(clear, BuiltIns.min(toFirst, toLast));
      }
    }
    return (int) clear;
  }

  private static long roomAlong(int[] table, int column, int coordinate) {
    int beyondFirst = (int) ((long) coordinate - (long) table[column + CLEAR_FROM]);
    return withoutSign(table[column + CLEAR_SPAN]) - withoutSign(beyondFirst);
  }

  /** At one speed for so many steps, and then at the fastest. It has no branch to guess. */
  private static float stepsToCover(float distance, float speed, float straight, float fastest) {
    float safe = distance * 0.999f;
    float untilThere = safe / -BuiltIns.min(-speed, -SLIGHT);
    float covered = BuiltIns.min(safe, speed * straight);
    return BuiltIns.min(untilThere, straight + (safe - covered) / fastest);
  }

  /** Its axis. Bounces do not commute, so in a corner their order matters. */
  private static int firstCrossed(int[] table, int first, int[] state, int at, int pitch, int age) {
    int found = NO_WALL;
    float foundDepth = -1f;
    float foundSpeed = 0f;
    for (int axis = X; axis <= Z; axis++) {
      int last = table[first + LAST + axis];
      if (last != NO_WALL) {
        int here = Anchored.coordinateAfter(table, first, state, at, pitch, axis, age);
        if (withoutSign(here) > withoutSign(last)) {
          float depth =
              BuiltIns.abs((float) overshoot(here, last))
                  * BuiltIns.fromBits(table[first + UNIT + axis]);
          float speed = BuiltIns.abs(Anchored.headingAlong(state, at, pitch, axis));
          if (depth * foundSpeed >= foundDepth * speed) {
            found = axis;
            foundDepth = depth;
            foundSpeed = speed;
          }
        }
      }
    }
    return found;
  }

  /**
   * From its mirror image to a coordinate in the gap. The walls lie half a unit outside the first
   * and the last coordinate.
   */
  private static long overshoot(int beyond, int last) {
    long pastFar = 2L * (withoutSign(beyond) - withoutSign(last)) - 1L;
    long pastNear = 2L * (0x100000000L - withoutSign(beyond)) - 1L;
    return pastFar < pastNear ? pastFar : -pastNear;
  }

  /**
   * Turns by the smallest rotation that mirrors the heading. A quaternion is a + b, where a heads
   * along the wall's normal and b against it, each in a plane of its own. The heading's part along
   * the normal is |a|² − |b|², and the turn swaps the two lengths: it gives a |b|² + b |a|²,
   * scaled.
   */
  private static void mirrorHeading(int[] state, int at, int pitch, int axis) {
    float w = BuiltIns.fromBits(state[at + QW * pitch]);
    float x = BuiltIns.fromBits(state[at + QX * pitch]);
    float y = BuiltIns.fromBits(state[at + QY * pitch]);
    float z = BuiltIns.fromBits(state[at + QZ * pitch]);
    float besideW = axis == Y ? z : -y;
    float besideX = axis == Y ? y : z;
    float a0 = axis == X ? w : w + besideW;
    float a1 = axis == X ? x : x + besideX;
    float b0 = axis == X ? y : w - besideW;
    float b1 = axis == X ? z : x - besideX;
    // Head on, one of the two vanishes, and any direction in its plane will do.
    a0 = a0 == 0f ? SLIGHT : a0;
    b0 = b0 == 0f ? SLIGHT : b0;
    float aa = BuiltIns.fma(a0, a0, a1 * a1);
    float bb = BuiltIns.fma(b0, b0, b1 * b1);
    float squaredNorm = aa * bb * (aa + bb);
    if (axis == X) {
      w = a0 * bb;
      x = a1 * bb;
      y = b0 * aa;
      z = b1 * aa;
    } else {
      w = BuiltIns.fma(a0, bb, b0 * aa);
      x = BuiltIns.fma(a1, bb, b1 * aa);
      besideW = BuiltIns.fma(a0, bb, -(b0 * aa));
      besideX = BuiltIns.fma(a1, bb, -(b1 * aa));
      y = axis == Y ? besideX : -besideW;
      z = axis == Y ? besideW : besideX;
      squaredNorm = squaredNorm * 2f;
    }
    float scale = Portable.inverseRoot(squaredNorm);
    state[at + QW * pitch] = BuiltIns.bits(Portable.snap(w, scale));
    state[at + QX * pitch] = BuiltIns.bits(Portable.snap(x, scale));
    state[at + QY * pitch] = BuiltIns.bits(Portable.snap(y, scale));
    state[at + QZ * pitch] = BuiltIns.bits(Portable.snap(z, scale));
  }

  private static long withoutSign(int coordinate) {
    return (long) coordinate & 0xFFFFFFFFL;
  }
}
