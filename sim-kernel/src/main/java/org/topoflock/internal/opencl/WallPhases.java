package org.topoflock.internal.opencl;

import static org.topoflock.internal.engine.Batch.X;
import static org.topoflock.internal.engine.Batch.Y;
import static org.topoflock.internal.engine.Batch.Z;
import static org.topoflock.internal.opencl.RunLayout.EPOCH_STEPS;
import static org.topoflock.internal.opencl.RunLayout.FIELD_PITCH;
import static org.topoflock.internal.opencl.RunLayout.FLIGHT_TABLE;
import static org.topoflock.internal.opencl.RunLayout.LAST_JUMP;
import static org.topoflock.internal.opencl.RunLayout.MOST_JUMPERS;
import static org.topoflock.internal.opencl.RunLayout.NEXT_JUMPS;
import static org.topoflock.internal.opencl.RunLayout.NEXT_LOOK;
import static org.topoflock.internal.opencl.RunLayout.WATCHED;
import static org.topoflock.internal.opencl.RunLayout.WATCHED_COUNT;

import org.topoflock.internal.arithmetic.Bounce;

/**
 * Walls. A sort lists the particles that may cross one in its epoch, each with the first step in
 * which it could. A look at a particle bounces it if need be, and books the next.
 */
abstract class WallPhases extends DeviceMemory {
  /** Lists a particle that has just been sorted, after a step, if it is near a wall. */
  void watch(int run, int copy, int slot, int step) {
    int at = particle(run, copy, slot);
    int age = ageAt(run, step);
    long room =
        Bounce.roomToWalls(
            ints,
            run + FLIGHT_TABLE,
            coordinate(run, at, X, age),
            coordinate(run, at, Y, age),
            coordinate(run, at, Z, age));
    int clear = room < 0L ? stepsInside(run, copy, slot, step) : ints[run + EPOCH_STEPS];
    if (clear < ints[run + EPOCH_STEPS]) {
      int entry = atomicAdd(ints, run + WATCHED_COUNT, 1);
      ints[array(run, WATCHED) + entry] = slot;
      ints[array(run, NEXT_LOOK) + entry] = step + 1 + clear;
    }
  }

  /**
   * One work item's share of the looks that are due in a step. There are as many items as there can
   * be jumpers.
   *
   * @param spared the step whose jumpers are left to others, or −1
   */
  void lookAtWatched(int run, int copy, int item, int step, int spared) {
    int items = ints[run + MOST_JUMPERS];
    int end = item < items ? ints[run + WATCHED_COUNT] : 0;
    for (int entry = item; entry < end; entry += items) {
      if (ints[array(run, NEXT_LOOK) + entry] <= step) {
        int slot = ints[array(run, WATCHED) + entry];
        if (ints[array(run, LAST_JUMP) + slot] != spared) {
          bounce(run, copy, slot, step);
          ints[array(run, NEXT_LOOK) + entry] = step + 1 + stepsInside(run, copy, slot, step);
        }
      }
    }
  }

  void bounce(int run, int copy, int slot, int step) {
    int at = particle(run, copy, slot);
    Bounce.offWalls(ints, run + FLIGHT_TABLE, ints, at, ints[run + FIELD_PITCH], ageAt(run, step));
  }

  private int stepsInside(int run, int copy, int slot, int step) {
    return Bounce.clearSteps(
        ints,
        run + FLIGHT_TABLE,
        ints,
        particle(run, copy, slot),
        ints[run + FIELD_PITCH],
        ageAt(run, step),
        ints[copy + ints[run + NEXT_JUMPS] + slot] - step);
  }
}
