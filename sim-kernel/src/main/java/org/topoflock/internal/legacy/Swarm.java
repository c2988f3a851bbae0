package org.topoflock.internal.legacy;

import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.Population;

/**
 * One copy of all the particles, in blocks. The slots that pad the last block hold zero
 * quaternions, which add nothing to any sum.
 */
final class Swarm {
  final int count;
  final float[] state;

  /** Each slot's identity and next jump, together because they are always read together. */
  final long[] tags;

  Swarm(int count) {
    this.count = count;
    state = new float[Batch.FIELDS * Lanes.padded(count)];
    tags = new long[count];
  }

  static long tag(int id, int nextJump) {
    return (long) nextJump << 32 | id;
  }

  static int idOf(long tag) {
    return (int) tag;
  }

  static int nextJumpOf(long tag) {
    return (int) (tag >> 32);
  }

  void load(Population population, CellGrid grid) {
    population.forEach(
        (slot, batch, row) -> {
          Flight.load(batch, row, grid, state, Lanes.offsetOf(slot), Lanes.WIDTH);
          tags[slot] = tag(batch.id[row], batch.nextJump[row]);
        });
  }

  Population view(int step, float travel, CellGrid grid) {
    return Population.of(
        step,
        count,
        (slot, batch, row) -> {
          Flight.export(state, Lanes.offsetOf(slot), Lanes.WIDTH, travel, grid, batch, row);
          batch.id[row] = idOf(tags[slot]);
          batch.nextJump[row] = nextJumpOf(tags[slot]);
        });
  }
}
