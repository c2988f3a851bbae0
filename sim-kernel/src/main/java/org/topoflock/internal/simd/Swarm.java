package org.topoflock.internal.simd;

import static org.topoflock.internal.simd.Lanes.BLOCK;
import static org.topoflock.internal.simd.Lanes.ORIGIN;
import static org.topoflock.internal.simd.Lanes.QW;
import static org.topoflock.internal.simd.Lanes.WIDTH;
import static org.topoflock.internal.simd.Lanes.X;
import static org.topoflock.internal.simd.Lanes.Y;
import static org.topoflock.internal.simd.Lanes.Z;

import java.util.function.Consumer;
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
    state = new int[ORIGIN + Batch.FIELDS * capacity];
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
    return new Population(
        step,
        reader -> {
          Batch batch = new Batch();
          int[] places = new int[Batch.FIELDS * Batch.CAPACITY];
          for (int first = 0; first < slots; first += Batch.CAPACITY) {
            int count = Math.min(Batch.CAPACITY, slots - first);
            Anchors.fly(
                state,
                Lanes.blockOf(first),
                count / WIDTH,
                flight,
                flight.age(step),
                places,
                0,
                BLOCK);
            export(first, count, places, flight, batch, reader);
          }
          if (batch.size > 0) {
            reader.accept(batch);
          }
        });
  }

  /**
   * Adds some slots to a batch, and shows it when it is full. Their positions are in blocks too.
   */
  private void export(
      int first, int count, int[] places, Flight flight, Batch batch, Consumer<Batch> reader) {
    double[] values = batch.values;
    for (int slot = first; slot < first + count; slot++) {
      if (tags[slot] != NOBODY) {
        int at = Lanes.offsetOf(slot);
        int place = Lanes.offsetOf(slot - first) - ORIGIN;
        int row = Batch.FIELDS * batch.size;
        values[row + Batch.X] = flight.x().position(places[place + X]);
        values[row + Batch.Y] = flight.y().position(places[place + Y]);
        values[row + Batch.Z] = flight.z().position(places[place + Z]);
        for (int part = Batch.QW; part < Batch.FIELDS; part++) {
          values[row + part] = Float.intBitsToFloat(state[at + part * WIDTH]);
        }
        batch.id[batch.size] = idOf(tags[slot]);
        batch.nextJump[batch.size++] = nextJumpOf(tags[slot]);
        if (batch.size == Batch.CAPACITY) {
          reader.accept(batch);
          batch.size = 0;
        }
      }
    }
  }
}
