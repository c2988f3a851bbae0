package org.topoflock.internal.opencl;

import static org.topoflock.internal.opencl.RunLayout.ANCHOR_STEPS;
import static org.topoflock.internal.opencl.RunLayout.CANDIDATES;
import static org.topoflock.internal.opencl.RunLayout.COUNTED_JUMPERS;
import static org.topoflock.internal.opencl.RunLayout.LANES;
import static org.topoflock.internal.opencl.RunLayout.OVERFLOWS;
import static org.topoflock.internal.opencl.RunLayout.PARTICLES;
import static org.topoflock.internal.opencl.RunLayout.PASSES;
import static org.topoflock.internal.opencl.RunLayout.PASS_MASK;
import static org.topoflock.internal.opencl.RunLayout.SLOT_PITCH;
import static org.topoflock.internal.opencl.RunLayout.TAIL;

/**
 * The one kernel. A launch makes the next pass of every run on the device, whatever its phase, and
 * each work group serves one run. Four passes sort, and two make a step. Between walls the second
 * also makes the next step's bounces, unless the particles are to be read, sorted or anchored
 * first; then those have a pass of their own.
 */
abstract class StepKernel extends JumpPhases {
  // The phases.
  static final int COUNT = 0;
  static final int TOTAL = 1;
  static final int START = 2;
  static final int MOVE = 3;
  static final int ANCHOR = 4;
  static final int BOUNCE = 5;
  static final int SUM = 6;
  static final int COMMIT = 7;

  // What the host lists for a pass.
  static final int FIRST_GROUP = 0;
  static final int RUN = 1;
  static final int COPY = 2;
  static final int OTHER_COPY = 3;
  static final int PHASE = 4;
  static final int STEP = 5;
  static final int STEP_IN_EPOCH = 6;
  static final int PARTICLES_EACH = 7;
  static final int NUMBER = 8;
  static final int LOWER_TABLE = 9;
  static final int UPPER_TABLE = 10;
  static final int UPPER_SHARE = 11;
  static final int BOUNCES_AHEAD = 12;
  static final int PASS_INTS = 13;

  final int[] passes = {};

  /** This launch makes {@code passCount} of the listed passes, from {@code firstPass} on. */
  int firstPass;

  int passCount;

  @Override
  public void run() {
    int pass = passOfGroup();
    if (isDue(pass)) {
      work(pass);
    }
    // Every work item must reach a barrier, so they stand outside the phases.
    localBarrier();
    if (isDue(pass)) {
      combine(pass);
    }
    localBarrier();
    if (isDue(pass) && passes[pass + PHASE] == SUM) {
      jump(pass);
    }
  }

  /** The last pass of the launch that starts at this work group or before it. */
  private int passOfGroup() {
    int found = firstPass;
    for (int left = passCount; left > 1; left -= left / 2) {
      if (passes[PASS_INTS * (found + left / 2) + FIRST_GROUP] <= getGroupId()) {
        found += left / 2;
      }
    }
    return PASS_INTS * found;
  }

  /** Once a driver has lost a launch, a run makes no more passes, which could write anywhere. */
  private boolean isDue(int pass) {
    int number = passes[pass + NUMBER];
    return ints[passes[pass + RUN] + PASSES + number % 2] == number;
  }

  private void work(int pass) {
    int run = passes[pass + RUN];
    int phase = passes[pass + PHASE];
    if (itemInPass(pass) == 0) {
      countPass(pass);
    }
    if (phase == SUM || phase == COMMIT) {
      passOverJumpers(pass);
    } else if (phase == TOTAL || phase == START) {
      shareCounts(run, groupInPass(pass), phase == START ? groupInPass(pass) : 0);
    } else if (phase != BOUNCE) {
      passOverParticles(pass);
    }
    int ahead = passes[pass + BOUNCES_AHEAD];
    if (phase == BOUNCE || ahead == 1) {
      int step = passes[pass + STEP];
      lookAtWatched(
          run, passes[pass + COPY], itemInPass(pass), step + ahead, ahead == 1 ? step : -1);
    }
  }

  /** Goes on from what the group's work items have left for one another. */
  private void combine(int pass) {
    int run = passes[pass + RUN];
    int phase = passes[pass + PHASE];
    if (phase == TOTAL) {
      totalBlock(run, groupInPass(pass));
    } else if (phase == START) {
      startCells(run, groupInPass(pass));
    } else if (phase == SUM) {
      if (itemInPass(pass) / ints[run + LANES] < jumpers(run, passes[pass + STEP_IN_EPOCH])) {
        sumNeighbours(run, passes[pass + COPY], age(pass));
      }
    }
  }

  private int itemInPass(int pass) {
    return groupInPass(pass) * GROUP_SIZE + getLocalId();
  }

  private int age(int pass) {
    return ageAt(passes[pass + RUN], passes[pass + STEP]);
  }

  private int groupInPass(int pass) {
    return getGroupId() - passes[pass + FIRST_GROUP];
  }

  /** Lets the host tell that no launch was lost, and that what it has read is fresh. */
  private void countPass(int pass) {
    int run = passes[pass + RUN];
    int count = (passes[pass + NUMBER] + 1) & PASS_MASK;
    ints[run + PASSES + count % 2] = count;
    if (passes[pass + PHASE] == COMMIT) {
      int tail = passes[pass + COPY] + ints[run + TAIL];
      ints[tail + PASSES] = count;
      ints[tail + OVERFLOWS] = ints[run + OVERFLOWS];
      ints[tail + COUNTED_JUMPERS] = ints[run + COUNTED_JUMPERS];
      ints[tail + CANDIDATES] = ints[run + CANDIDATES];
    }
  }

  private void passOverJumpers(int pass) {
    int run = passes[pass + RUN];
    int copy = passes[pass + COPY];
    int stepInEpoch = passes[pass + STEP_IN_EPOCH];
    int lanes = passes[pass + PHASE] == SUM ? ints[run + LANES] : 1;
    int jumper = itemInPass(pass) / lanes;
    if (jumper < jumpers(run, stepInEpoch)) {
      if (passes[pass + PHASE] == SUM) {
        listCandidates(run, copy, slotOf(run, stepInEpoch, jumper), age(pass), stepInEpoch);
      } else {
        commitJump(run, copy, jumper, age(pass), stepInEpoch);
        if (passes[pass + BOUNCES_AHEAD] == 1) {
          bounce(run, copy, slotOf(run, stepInEpoch, jumper), passes[pass + STEP] + 1);
        }
      }
    }
  }

  /** The group's first work items each take one of its jumpers, so that they share a wavefront. */
  private void jump(int pass) {
    int run = passes[pass + RUN];
    int stepInEpoch = passes[pass + STEP_IN_EPOCH];
    int lanes = ints[run + LANES];
    int first = getLocalId() * lanes;
    int jumper = groupInPass(pass) * (GROUP_SIZE / lanes) + getLocalId();
    if (first < GROUP_SIZE && jumper < jumpers(run, stepInEpoch)) {
      prepareJump(
          run,
          passes[pass + COPY],
          jumper,
          first,
          passes[pass + STEP],
          stepInEpoch,
          passes[pass + LOWER_TABLE],
          passes[pass + UPPER_TABLE],
          passes[pass + UPPER_SHARE]);
    }
  }

  private void passOverParticles(int pass) {
    int run = passes[pass + RUN];
    int each = passes[pass + PARTICLES_EACH];
    int coalesced = ints[run + SLOT_PITCH] == 1 ? 1 : 0;
    int stride = coalesced == 1 ? GROUP_SIZE : 1;
    int first = groupInPass(pass) * GROUP_SIZE * each + getLocalId() * (coalesced == 1 ? 1 : each);
    int end = min(ints[run + PARTICLES], first + each * stride);
    for (int slot = first; slot < end; slot += stride) {
      visit(pass, slot);
    }
  }

  private void visit(int pass, int slot) {
    int run = passes[pass + RUN];
    int copy = passes[pass + COPY];
    int phase = passes[pass + PHASE];
    int step = passes[pass + STEP];
    if (phase == COUNT) {
      countCell(run, copy, slot, ageAt(run, step - 1));
    } else if (phase == MOVE) {
      moveToCell(run, copy, passes[pass + OTHER_COPY], slot, step);
    } else {
      moveAnchor(run, particle(run, copy, slot), ints[run + ANCHOR_STEPS]);
    }
  }
}
