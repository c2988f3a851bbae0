package org.topoflock.internal.simd;

import static org.topoflock.internal.simd.Lanes.BLOCK;
import static org.topoflock.internal.simd.Lanes.ORIGIN;
import static org.topoflock.internal.simd.Lanes.QW;
import static org.topoflock.internal.simd.Lanes.WIDTH;
import static org.topoflock.internal.simd.Lanes.X;
import static org.topoflock.internal.simd.Lanes.Y;
import static org.topoflock.internal.simd.Lanes.Z;

import org.topoflock.internal.arithmetic.Flight;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.Population;

/**
 * One copy of all the particles, in blocks. A slot that pads a block holds a zero quaternion, which
 * adds nothing to any sum, and never jumps.
 */
final class Swarm {
  private static final long NOBODY = tag(-1, Integer.MAX_VALUE);

  /** The blocks: three vectors of anchors, then four with the bits of the quaternions' floats. */
  final int[] state;

  /** Each slot's identity and next jump, together because they are always read together. */
  final long[] tags;

  /** The slots in use, padding included. */
  int slots;

  Swarm(int capacity) {
    state = new int[ORIGIN + Math.max(ReadAhead.MOST_AT_ONCE, Batch.FIELDS * capacity)];
    tags = new long[capacity];
  }

  static long tag(int id, int nextJump) {
    return (long) nextJump << 32 | Integer.toUnsignedLong(id);
  }

  static int idOf(long tag) {
    return (int) tag;
  }

  static int nextJumpOf(long tag) {
    return (int) (tag >> 32);
  }

  /** Makes padding of the slots from this one up to the next start of a block. */
  void padFrom(int first) {
    for (int slot = first; slot < Lanes.padded(first); slot++) {
      for (int part = QW; part < BLOCK; part += WIDTH) {
        state[Lanes.offsetOf(slot) + part] = 0;
      }
      tags[slot] = NOBODY;
    }
  }

  void load(Population population, int count, Flight flight) {
    population.forEach(
        (slot, batch, row) -> {
          flight.load(batch, row, population.step(), state, Lanes.offsetOf(slot), WIDTH);
          tags[slot] = tag(batch.id[row], batch.nextJump[row]);
        });
    padFrom(count);
    slots = Lanes.padded(count);
  }

  /** The particles at a step, with the values that {@link Flight#export} would give. */
  Population view(int step, Flight flight) {
    return Population.inStretches(
        step,
        slots,
        (start, end, reader) -> {
          Batch batch = new Batch();
          int[] places = new int[Batch.FIELDS * Batch.CAPACITY];
          for (int first = start; first < end; first += Batch.CAPACITY) {
            int count = Math.min(Batch.CAPACITY, end - first);
            int from = Lanes.offsetOf(first);
            System.arraycopy(state, from, places, 0, Batch.FIELDS * count);
            Anchors.fly(places, 0, count / WIDTH, flight, flight.age(step), places, 0, BLOCK);
            export(places, first, count, flight, batch);
            if (batch.size > 0) {
              reader.accept(batch);
            }
          }
        });
  }

  /** Leaves out the padding. The outer fields go first, which spares the others' range checks. */
  private void export(int[] places, int first, int count, Flight flight, Batch batch) {
    double[] values = batch.values;
    double unitX = flight.x().ruler().unit();
    double unitY = flight.y().ruler().unit();
    double unitZ = flight.z().ruler().unit();
    int size = 0;
    for (int slot = 0; slot < count; slot++) {
      long tag = tags[first + slot];
      if (tag != NOBODY) {
        int at = Lanes.bounded(slot + (slot & -WIDTH) * (Batch.FIELDS - 1));
        int to = Lanes.bounded(Batch.FIELDS * size);
        values[to + Batch.X] = Integer.toUnsignedLong(places[at + X]) * unitX;
        values[to + Batch.QZ] = Float.intBitsToFloat(places[at + Lanes.QZ]);
        values[to + Batch.Y] = Integer.toUnsignedLong(places[at + Y]) * unitY;
        values[to + Batch.Z] = Integer.toUnsignedLong(places[at + Z]) * unitZ;
        values[to + Batch.QW] = Float.intBitsToFloat(places[at + QW]);
        values[to + Batch.QX] = Float.intBitsToFloat(places[at + Lanes.QX]);
        values[to + Batch.QY] = Float.intBitsToFloat(places[at + Lanes.QY]);
        batch.id[size] = idOf(tag);
        batch.nextJump[size++] = nextJumpOf(tag);
      }
    }
    batch.size = size;
  }
}
