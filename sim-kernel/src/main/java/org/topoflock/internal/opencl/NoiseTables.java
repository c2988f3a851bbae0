package org.topoflock.internal.opencl;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.internal.noise.NoiseBlend;
import org.topoflock.internal.noise.RotationNoise;

/**
 * The tables of the noise that one run keeps on its device. Each pass names the two that it blends,
 * so runs at different κ still share launches. The run's thread prepares each order, and the
 * dispatcher reads the result only while that order is open.
 */
final class NoiseTables {
  private static final int ROOM_FOR_A_SCHEDULE = 32;
  private static final int MOST_STEPS_AN_ORDER = 1 << 14;

  /** One step's noise, with the tables' offsets from the first. */
  private record Entry(int lower, int upper, float share) {}

  private static final Entry STEADY = new Entry(0, 0, 0);

  private final KappaSchedule schedule;
  private final List<RotationNoise> held = new ArrayList<>();
  private final List<Entry> entries = new ArrayList<>();
  private int firstStep;
  private boolean changed;

  NoiseTables(KappaSchedule schedule) {
    this.schedule = schedule;
  }

  /** The room that the tables take on the device. */
  int words() {
    return (schedule.isConstant() ? 1 : ROOM_FOR_A_SCHEDULE) * RotationNoise.TABLE_LENGTH;
  }

  /** Gets ready for the steps after one up to a target. Returns how far the room allows. */
  int prepare(int from, int target) {
    changed = false;
    if (schedule.isConstant()) {
      offsetOf(schedule.noiseIn(target).lower());
      return target;
    }
    if (isFull()) {
      held.clear();
    }
    entries.clear();
    firstStep = from + 1;
    while (entries.size() < Math.min(target - from, MOST_STEPS_AN_ORDER) && !isFull()) {
      NoiseBlend noise = schedule.noiseIn(firstStep + entries.size());
      entries.add(new Entry(offsetOf(noise.lower()), offsetOf(noise.upper()), noise.share()));
    }
    return from + entries.size();
  }

  /** Whether the last {@link #prepare} took on a table that the device lacks. */
  boolean haveChanged() {
    return changed;
  }

  void put(IntBuffer memory, int first) {
    int at = first;
    for (RotationNoise noise : held) {
      for (float coefficient : noise.singlePrecisionTable()) {
        memory.put(at++, Float.floatToRawIntBits(coefficient));
      }
    }
  }

  /** Writes a step's noise into the pass that starts at an index. */
  void list(int step, IntBuffer passes, int pass) {
    Entry entry = schedule.isConstant() ? STEADY : entries.get(step - firstStep);
    passes
        .put(pass + StepKernel.LOWER_TABLE, entry.lower)
        .put(pass + StepKernel.UPPER_TABLE, entry.upper)
        .put(pass + StepKernel.UPPER_SHARE, (int) (entry.share * NoiseBlend.SHARE_LEVELS));
  }

  /** A step may need two new tables. */
  private boolean isFull() {
    return held.size() + 2 > ROOM_FOR_A_SCHEDULE;
  }

  private int offsetOf(RotationNoise noise) {
    if (!held.contains(noise)) {
      held.add(noise);
      changed = true;
    }
    return held.indexOf(noise) * RotationNoise.TABLE_LENGTH;
  }
}
