package org.topoflock.internal.simd;

import java.util.Arrays;

/**
 * Who jumps when: for each tile and each step of the present epoch, the slots of its jumpers. So a
 * step never looks at the particles that only fly on.
 */
final class Agenda {
  private static final int SIFTED_AT_ONCE = 1024;

  private final int steps;
  private final double jumpProbability;

  /**
   * For each tile, the lists of all its steps. They have equal room, so none has a header to read.
   */
  private final int[][] slots;

  private final int[] counts;
  private int firstStep;

  Agenda(int tiles, int steps, double jumpProbability) {
    this.steps = steps;
    this.jumpProbability = jumpProbability;
    counts = new int[tiles * steps];
    slots = new int[tiles][0];
  }

  /** Room for {@link #enterTile} to work in; each thread needs its own. */
  static int[] newScratch() {
    return new int[SIFTED_AT_ONCE];
  }

  /** 1 or 0. Counting with this spares a branch that no predictor can learn. */
  static int isBefore(int step, int other) {
    return (step - other) >>> 31;
  }

  void beginEpoch(int firstStep) {
    this.firstStep = firstStep;
    Arrays.fill(counts, 0);
  }

  /** The first step after the epoch. */
  int endStep() {
    return firstStep + steps;
  }

  /** Lists the first jump of each slot in a tile. */
  void enterTile(int tile, int firstSlot, int endSlot, long[] tags, int[] scratch) {
    int wanted = withSlack((int) (jumpProbability * (endSlot - firstSlot)));
    // A cluster that moves through the tiles must not leave large lists in them all.
    if (room(tile) < wanted || room(tile) > 3 * wanted) {
      slots[tile] = newLists(wanted);
    }
    for (int first = firstSlot; first < endSlot; first += SIFTED_AT_ONCE) {
      enter(
          tile,
          scratch,
          sift(tags, first, Math.min(endSlot, first + SIFTED_AT_ONCE), scratch),
          tags);
    }
  }

  /** Lists the next jumps of some slots, which must be due in this epoch. */
  void enter(int tile, int[] due, int dueCount, long[] tags) {
    int done = 0;
    while ((done = enterWhileRoom(tile, due, done, dueCount, tags)) < dueCount) {
      grow(tile);
    }
  }

  int count(int tile, int step) {
    return counts[tile * steps + step - firstStep];
  }

  /** Copies the slots that jump in a tile in a step. */
  void copySlots(int tile, int step, int[] target, int at) {
    System.arraycopy(slots[tile], (step - firstStep) * room(tile), target, at, count(tile, step));
  }

  private int sift(long[] tags, int firstSlot, int endSlot, int[] due) {
    int end = endStep();
    int count = 0;
    for (int slot = firstSlot; slot < endSlot; slot++) {
      due[count] = slot;
      count += isBefore(Swarm.nextJumpOf(tags[slot]), end);
    }
    return count;
  }

  /** Returns how far it came. A loop without a call keeps its registers. */
  private int enterWhileRoom(int tile, int[] due, int from, int to, long[] tags) {
    int[] lists = slots[tile];
    int[] filled = counts;
    int room = room(tile);
    int first = firstStep;
    for (int i = from; i < to; i++) {
      int list = Swarm.nextJumpOf(tags[due[i]]) - first;
      int count = filled[tile * steps + list];
      if (count == room) {
        return i;
      }
      filled[tile * steps + list] = count + 1;
      lists[list * room + count] = due[i];
    }
    return to;
  }

  private void grow(int tile) {
    int room = room(tile);
    int[] lists = newLists(withSlack(room));
    for (int list = 0; list < steps; list++) {
      System.arraycopy(slots[tile], list * room, lists, list * withSlack(room), room);
    }
    slots[tile] = lists;
  }

  private int[] newLists(int room) {
    return new int[Math.multiplyExact(steps, room)];
  }

  private int room(int tile) {
    return slots[tile].length / steps;
  }

  private static int withSlack(int jumpers) {
    return jumpers + jumpers / 4 + 4;
  }
}
