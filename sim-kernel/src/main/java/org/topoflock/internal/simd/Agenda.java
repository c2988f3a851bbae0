package org.topoflock.internal.simd;

import java.util.Arrays;

/**
 * Who jumps when: for each tile and each step of the present epoch, the slots of its jumpers. So a
 * step never looks at the particles that only fly on.
 */
final class Agenda {
  private static final int SIFTED_AT_ONCE = 1024;

  private final int steps;
  private final int[][] slots;
  private final int[] counts;
  private int firstStep;

  Agenda(int tiles, int steps, double jumpersPerStep) {
    this.steps = steps;
    counts = new int[tiles * steps];
    slots = new int[counts.length][(int) (1.25 * jumpersPerStep / tiles) + 4];
  }

  void beginEpoch(int firstStep) {
    this.firstStep = firstStep;
    Arrays.fill(counts, 0);
  }

  /** Lists the first jump of each slot in a tile. */
  void enterTile(int tile, int firstSlot, int endSlot, long[] tags, int[] scratch) {
    for (int first = firstSlot; first < endSlot; first += SIFTED_AT_ONCE) {
      int end = Math.min(endSlot, first + SIFTED_AT_ONCE);
      int due = 0;
      for (int slot = first; slot < end; slot++) {
        scratch[due] = slot;
        due += dueInEpoch(Swarm.nextJumpOf(tags[slot]));
      }
      enter(tile, scratch, due, tags);
    }
  }

  /** Room for {@link #enterTile} to work in; each thread needs its own. */
  static int[] newScratch() {
    return new int[SIFTED_AT_ONCE];
  }

  /**
   * 1 if a step lies before the epoch's end, and otherwise 0. Counting with this spares a branch
   * that no predictor can learn.
   */
  int dueInEpoch(int step) {
    return (step - firstStep - steps) >>> 31;
  }

  /** Lists the next jumps of some slots, which must be due in this epoch. */
  void enter(int tile, int[] due, int dueCount, long[] tags) {
    for (int i = 0; i < dueCount; i++) {
      int list = listOf(tile, Swarm.nextJumpOf(tags[due[i]]));
      int count = counts[list]++;
      if (count == slots[list].length) {
        slots[list] = Arrays.copyOf(slots[list], count + count / 4 + 4);
      }
      slots[list][count] = due[i];
    }
  }

  int count(int tile, int step) {
    return counts[listOf(tile, step)];
  }

  int[] slots(int tile, int step) {
    return slots[listOf(tile, step)];
  }

  private int listOf(int tile, int step) {
    return tile * steps + step - firstStep;
  }
}
