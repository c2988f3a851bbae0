package org.topoflock.internal.noise;

/**
 * The number of steps from one jump of a particle to its next. Tossing a coin in every step gives a
 * geometric wait, so drawing that wait once is the same process. Only integers are compared, so all
 * engines agree on who jumps when.
 */
public final class JumpClock {
  private static final int GUIDE_SHIFT = 19;
  private static final int GUIDE = 1 << (31 - GUIDE_SHIFT);

  private JumpClock() {}

  /** A guide to where a search starts, then 2³¹ × P(wait > k) for k = 1, 2, … down to zero. */
  public static int[] tabulate(double nuDt) {
    int longest = longestWait(nuDt);
    int[] table = new int[GUIDE + longest];
    for (int wait = 1; wait < longest; wait++) {
      table[GUIDE + wait - 1] = (int) Math.round(0x1p31 * StrictMath.exp(-wait * nuDt));
    }
    int entry = GUIDE;
    for (int bucket = GUIDE - 1; bucket >= 0; bucket--) {
      int highest = (bucket << GUIDE_SHIFT) | ((1 << GUIDE_SHIFT) - 1);
      while (highest < table[entry]) {
        entry++;
      }
      table[bucket] = entry;
    }
    return table;
  }

  /** The heap of a table, which reaches 9 MB for the shortest step. */
  public static long memoryBytes(double nuDt) {
    return (long) Integer.BYTES * (GUIDE + longestWait(nuDt));
  }

  private static int longestWait(double nuDt) {
    return (int) (32 * StrictMath.log(2) / nuDt) + 1;
  }

  /** The wait, of one step or more, that a random word stands for. */
  public static int stepsToNextJump(int[] table, int word) {
    return lookUpWait(table, 0, word);
  }

  /** The same for a table that starts at {@code memory[table]}, as it does on a device. */
  public static int lookUpWait(int[] memory, int table, int word) {
    int level = word & Integer.MAX_VALUE;
    int entry = memory[table + (level >> GUIDE_SHIFT)];
    // The first step is taken too often, and too irregularly, to leave to a branch.
    entry = entry - ((level - memory[table + entry]) >> 31);
    while (level < memory[table + entry]) {
      entry++;
    }
    return entry - GUIDE + 1;
  }
}
