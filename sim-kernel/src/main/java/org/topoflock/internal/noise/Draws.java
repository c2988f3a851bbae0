package org.topoflock.internal.noise;

/**
 * Numbers each use of randomness, so that no two uses draw the same words. Changing a number
 * changes every run.
 */
public final class Draws {
  /** A particle's jump in a step. Step 0 draws its initial orientation and its first wait. */
  public static final int JUMP = 0;

  /** A particle's initial position: one word for each axis. */
  public static final int POSITION = 1;

  /** One increment of the Brownian bridge. */
  public static final int BRIDGE = 2;

  /**
   * For a start with a density: the cell that an attempt at a position tries, and if it is
   * accepted.
   */
  public static final int CELL = 3;

  /** The number of words in a draw. */
  public static final int WORDS = 4;

  // What the words of a jump decide.
  public static final int WAIT = 0;
  public static final int ANGLE = 1;
  public static final int HEIGHT = 2;
  public static final int AZIMUTH = 3;

  private Draws() {}

  /** A word as a uniform number in (0, 1). */
  public static double uniform(int word) {
    return (Integer.toUnsignedLong(word) + 0.5) * 0x1p-32;
  }

  /** A word as a uniform number in (−1, 1). */
  public static double centred(int word) {
    return (word + 0.5) * 0x1p-31;
  }
}
