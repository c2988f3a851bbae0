package org.topoflock.internal.legacy;

import static org.topoflock.internal.engine.Batch.FIELDS;
import static org.topoflock.internal.engine.Batch.QW;
import static org.topoflock.internal.engine.Batch.QX;
import static org.topoflock.internal.engine.Batch.QY;
import static org.topoflock.internal.engine.Batch.QZ;
import static org.topoflock.internal.engine.Batch.X;
import static org.topoflock.internal.engine.Batch.Y;
import static org.topoflock.internal.engine.Batch.Z;

import org.topoflock.internal.engine.Batch;

/**
 * Straight flight in single precision, for both fast engines; Aparapi translates it for the device.
 *
 * <p>They store an anchor in place of a position. A particle is at anchor + travel × Ω, where
 * travel is the distance flown since the last sort, so one that does not jump is never written. A
 * particle's fields start at {@code state[at]} and lie {@code pitch} apart.
 */
final class Flight {
  private Flight() {}

  public static float headingX(float y, float z) {
    return 1f - 2f * (y * y + z * z);
  }

  public static float headingY(float w, float x, float y, float z) {
    return 2f * (x * y + w * z);
  }

  public static float headingZ(float w, float x, float y, float z) {
    return 2f * (x * z - w * y);
  }

  /** Brings a coordinate that is less than one side outside the box into [0, side). */
  public static float intoBox(float coordinate, float side) {
    float raised = coordinate < 0f ? coordinate + side : coordinate;
    return raised >= side ? raised - side : raised;
  }

  /** Gives a particle a new orientation, and moves its anchor so that it stays where it is. */
  public static void reorient(
      float[] state, int at, int pitch, float travel, float w, float x, float y, float z) {
    float oldW = state[at + QW * pitch];
    float oldX = state[at + QX * pitch];
    float oldY = state[at + QY * pitch];
    float oldZ = state[at + QZ * pitch];
    float shiftX = travel * (headingX(oldY, oldZ) - headingX(y, z));
    float shiftY = travel * (headingY(oldW, oldX, oldY, oldZ) - headingY(w, x, y, z));
    float shiftZ = travel * (headingZ(oldW, oldX, oldY, oldZ) - headingZ(w, x, y, z));
    state[at + X * pitch] = state[at + X * pitch] + shiftX;
    state[at + Y * pitch] = state[at + Y * pitch] + shiftY;
    state[at + Z * pitch] = state[at + Z * pitch] + shiftZ;
    state[at + QW * pitch] = w;
    state[at + QX * pitch] = x;
    state[at + QY * pitch] = y;
    state[at + QZ * pitch] = z;
  }

  /** Copies a particle, at the place that it has reached, into a row of a batch. */
  public static void export(
      float[] state, int at, int pitch, float travel, CellGrid grid, Batch batch, int row) {
    float w = state[at + QW * pitch];
    float x = state[at + QX * pitch];
    float y = state[at + QY * pitch];
    float z = state[at + QZ * pitch];
    double[] to = batch.values;
    int first = FIELDS * row;
    to[first + X] = intoBox(state[at + X * pitch] + travel * headingX(y, z), grid.sideX());
    to[first + Y] = intoBox(state[at + Y * pitch] + travel * headingY(w, x, y, z), grid.sideY());
    to[first + Z] = intoBox(state[at + Z * pitch] + travel * headingZ(w, x, y, z), grid.sideZ());
    to[first + QW] = w;
    to[first + QX] = x;
    to[first + QY] = y;
    to[first + QZ] = z;
  }

  /** Copies a row of a batch into an engine's state, anchored where it is. */
  public static void load(Batch batch, int row, CellGrid grid, float[] state, int at, int pitch) {
    for (int field = 0; field < FIELDS; field++) {
      state[at + field * pitch] = (float) batch.values[FIELDS * row + field];
    }
    state[at + X * pitch] = intoBox(state[at + X * pitch], grid.sideX());
    state[at + Y * pitch] = intoBox(state[at + Y * pitch], grid.sideY());
    state[at + Z * pitch] = intoBox(state[at + Z * pitch], grid.sideZ());
  }
}
