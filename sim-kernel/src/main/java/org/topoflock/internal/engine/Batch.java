package org.topoflock.internal.engine;

import org.topoflock.model.Quaternion;

/** A few particles in transit between an engine and the rest of the program. */
public final class Batch {
  public static final int CAPACITY = 256;

  // The fields of a particle, in the order that every engine stores them.
  public static final int X = 0;
  public static final int Y = 1;
  public static final int Z = 2;
  public static final int QW = 3;
  public static final int QX = 4;
  public static final int QY = 5;
  public static final int QZ = 6;
  public static final int FIELDS = 7;

  /** Rows of {@link #FIELDS} numbers. Positions lie in the closed box. */
  public final double[] values = new double[FIELDS * CAPACITY];

  public final int[] id = new int[CAPACITY];

  /** The step in which each particle jumps next. */
  public final int[] nextJump = new int[CAPACITY];

  public int size;

  public Quaternion orientation(int row) {
    int at = FIELDS * row;
    return new Quaternion(values[at + QW], values[at + QX], values[at + QY], values[at + QZ]);
  }

  public void setOrientation(int row, Quaternion orientation) {
    int at = FIELDS * row;
    values[at + QW] = orientation.w();
    values[at + QX] = orientation.x();
    values[at + QY] = orientation.y();
    values[at + QZ] = orientation.z();
  }
}
