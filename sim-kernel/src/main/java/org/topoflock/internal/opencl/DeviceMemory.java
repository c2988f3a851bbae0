package org.topoflock.internal.opencl;

import static org.topoflock.internal.opencl.RunLayout.AGENDA;
import static org.topoflock.internal.opencl.RunLayout.AGENDA_COUNT;
import static org.topoflock.internal.opencl.RunLayout.ANCHOR_STEPS;
import static org.topoflock.internal.opencl.RunLayout.CELLS;
import static org.topoflock.internal.opencl.RunLayout.EPOCH_STEPS;
import static org.topoflock.internal.opencl.RunLayout.FIELD_PITCH;
import static org.topoflock.internal.opencl.RunLayout.FLIGHT_TABLE;
import static org.topoflock.internal.opencl.RunLayout.MOST_JUMPERS;
import static org.topoflock.internal.opencl.RunLayout.OVERFLOWS;
import static org.topoflock.internal.opencl.RunLayout.SLOT_PITCH;

import com.aparapi.Kernel;
import org.topoflock.internal.arithmetic.Anchored;

/**
 * What the kernel's phases share. They are subclasses of this class because Aparapi translates one
 * object. It is never instantiated: {@link Launcher} binds the fields by their names.
 *
 * <p>In all the phases, {@code run} is the address of a run's {@link RunLayout}, {@code copy} that
 * of a copy of its particles, and {@code at} that of one particle.
 */
abstract class DeviceMemory extends Kernel {
  static final int GROUP_SIZE = 64;

  /**
   * Two views of the one buffer that holds every run. A pass must not read through one what it
   * wrote through the other.
   */
  final int[] ints = {};

  final float[] floats = {};

  /** Rows of numbers that a group's work items leave for one another, one from each in a row. */
  @Local final long[] shares = {};

  /** The address of one of a run's arrays. */
  int array(int run, int entry) {
    return run + ints[run + entry];
  }

  int particle(int run, int copy, int slot) {
    return copy + slot * ints[run + SLOT_PITCH];
  }

  int field(int run, int at, int which) {
    return at + which * ints[run + FIELD_PITCH];
  }

  /** A particle's coordinate along an axis, so many steps from its anchor. */
  int coordinate(int run, int at, int axis, int steps) {
    return Anchored.coordinateAfter(
        ints, run + FLIGHT_TABLE, ints, at, ints[run + FIELD_PITCH], axis, steps);
  }

  void moveAnchor(int run, int at, int steps) {
    Anchored.shiftAnchor(ints, run + FLIGHT_TABLE, ints, at, ints[run + FIELD_PITCH], steps);
  }

  int ageAt(int run, int step) {
    return step % ints[run + ANCHOR_STEPS];
  }

  /** Lists a slot's next jump, unless it falls in a later epoch. */
  void book(int run, int slot, int stepInEpoch) {
    if (stepInEpoch < ints[run + EPOCH_STEPS]) {
      int place = atomicAdd(ints, array(run, AGENDA_COUNT) + stepInEpoch, 1);
      int most = ints[run + MOST_JUMPERS];
      if (place < most) {
        ints[array(run, AGENDA) + stepInEpoch * most + place] = slot;
      } else {
        atomicAdd(ints, run + OVERFLOWS, 1);
      }
    }
  }

  /** A coordinate in cells, which count from the middle of the box, with 32 binary places. */
  long inCells(int run, int axis, long coordinate) {
    return (coordinate + 0x80000000L) * (long) ints[run + CELLS + axis];
  }

  void leaveShare(int row, long share) {
    shares[row * GROUP_SIZE + getLocalId()] = share;
  }

  int ownShare(int row) {
    return (int) shares[row * GROUP_SIZE + getLocalId()];
  }

  /**
   * The sum of so many work items' shares, from the first on, after a barrier. The count must not
   * be a constant: AMD's compiler would unroll the loop, and double the whole kernel's registers.
   */
  long addShares(int row, int first, int count) {
    long sum = 0L;
    for (int item = first; item < first + count; item++) {
      sum = sum + shares[row * GROUP_SIZE + item];
    }
    return sum;
  }
}
