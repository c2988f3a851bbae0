package org.topoflock.internal.arithmetic;

import static org.topoflock.internal.engine.Batch.QW;
import static org.topoflock.internal.engine.Batch.QX;
import static org.topoflock.internal.engine.Batch.QY;
import static org.topoflock.internal.engine.Batch.QZ;
import static org.topoflock.internal.engine.Batch.X;
import static org.topoflock.internal.engine.Batch.Y;
import static org.topoflock.internal.engine.Batch.Z;

import org.topoflock.internal.arithmetic.AparapiMappings.BuiltIns;

/**
 * The flight of one particle as {@link Flight#load} stores it: from {@code state[at]} on, with its
 * fields {@code pitch} apart. {@link Flight#table} starts at {@code table[first]}. Aparapi
 * translates this class, so the rules of {@link Portable} hold.
 */
public final class Anchored extends BuiltIns {
  // The table has one of each for each axis. The stride and the unit are bits of floats.
  static final int LAST = 0;
  static final int GRAIN = 3;
  static final int STRIDE = 6;
  static final int UNIT = 9;

  /**
   * The least coordinate that is an epoch's flight from both walls, and how many more there are.
   */
  static final int CLEAR_FROM = 12;

  static final int CLEAR_SPAN = 15;
  public static final int TABLE_LENGTH = 18;

  private Anchored() {}

  /** Its coordinate along an axis, so many steps from its anchor. */
  public static int coordinateAfter(
      int[] table, int first, int[] state, int at, int pitch, int axis, int steps) {
    return Portable.flown(
        state[at + axis * pitch],
        headingAlong(state, at, pitch, axis),
        (float) steps * BuiltIns.fromBits(table[first + STRIDE + axis]),
        table[first + GRAIN + axis]);
  }

  /** Moves its anchor along its heading by so many steps, or back if they are negative. */
  public static void shiftAnchor(
      int[] table, int first, int[] state, int at, int pitch, int steps) {
    int x = coordinateAfter(table, first, state, at, pitch, X, steps);
    int y = coordinateAfter(table, first, state, at, pitch, Y, steps);
    int z = coordinateAfter(table, first, state, at, pitch, Z, steps);
    state[at + X * pitch] = x;
    state[at + Y * pitch] = y;
    state[at + Z * pitch] = z;
  }

  static float headingAlong(int[] state, int at, int pitch, int axis) {
    float w = BuiltIns.fromBits(state[at + QW * pitch]);
    float x = BuiltIns.fromBits(state[at + QX * pitch]);
    float y = BuiltIns.fromBits(state[at + QY * pitch]);
    float z = BuiltIns.fromBits(state[at + QZ * pitch]);
    float heading = Portable.headingX(y, z);
    if (axis == Y) {
      heading = Portable.headingY(w, x, y, z);
    }
    if (axis == Z) {
      heading = Portable.headingZ(w, x, y, z);
    }
    return heading;
  }
}
