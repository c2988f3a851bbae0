package org.topoflock.internal.simd;

import java.util.Arrays;

/**
 * The slots that jump in each step of the present epoch, listed for each chunk of slots. A chunk is
 * the unit of work for a thread, and does not depend on how many threads there are.
 */
final class Agenda {
  static final int CHUNK = 4096;

  private final int steps;
  private final int[][] slots;
  private final int[] counts;
  private int firstStep;

  Agenda(int particles, int steps, double jumpProbability) {
    this.steps = steps;
    counts = new int[chunksOf(particles) * steps];
    slots = new int[counts.length][(int) (1.25 * Math.min(CHUNK, particles) * jumpProbability) + 4];
  }

  static int chunksOf(int particles) {
    return (particles + CHUNK - 1) / CHUNK;
  }

  void beginEpoch(int firstStep) {
    this.firstStep = firstStep;
    Arrays.fill(counts, 0);
  }

  /** Lists the first jump of each slot in a chunk; the scratch holds a chunk's worth of ints. */
  void enterChunk(int chunk, long[] tags, int[] scratch) {
    int due = 0;
    int end = firstStep + steps;
    // Counting by the sign bit spares a branch that no predictor can learn.
    for (int slot = chunk * CHUNK; slot < Math.min(tags.length, (chunk + 1) * CHUNK); slot++) {
      scratch[due] = slot;
      due += (Swarm.nextJumpOf(tags[slot]) - end) >>> 31;
    }
    for (int i = 0; i < due; i++) {
      enter(scratch[i], Swarm.nextJumpOf(tags[scratch[i]]));
    }
  }

  /** Lists a jump, unless it falls in a later epoch. */
  void enter(int slot, int step) {
    if (step - firstStep < steps) {
      int list = listOf(slot / CHUNK, step);
      int count = counts[list]++;
      if (count == slots[list].length) {
        slots[list] = Arrays.copyOf(slots[list], count + count / 4 + 4);
      }
      slots[list][count] = slot;
    }
  }

  int count(int chunk, int step) {
    return counts[listOf(chunk, step)];
  }

  int[] slots(int chunk, int step) {
    return slots[listOf(chunk, step)];
  }

  private int listOf(int chunk, int step) {
    return chunk * steps + step - firstStep;
  }
}
