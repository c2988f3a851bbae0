package org.topoflock.internal.opencl;

import static org.topoflock.internal.opencl.DeviceMemory.GROUP_SIZE;

import java.nio.IntBuffer;
import org.topoflock.internal.engine.Meters;

/** A run that lies on a device: where it is, and which pass comes next. */
final class RunOnDevice {
  final RunLayout layout;
  final Transfers transfers;

  /** Where the run's stretch of the {@link Arena} starts. */
  int address;

  private int copy;
  private int step;
  private int stepInEpoch;
  private int phase;
  private int passes;

  RunOnDevice(RunLayout layout) {
    this.layout = layout;
    transfers = new Transfers(layout);
  }

  /** Starts over from particles at a step, which have been written to copy 0 in any order. */
  void restartAt(int from) {
    copy = 0;
    step = from;
    stepInEpoch = 0;
    phase = StepKernel.COUNT;
    passes = 0;
  }

  /** The steps whose passes have all been listed. */
  int step() {
    return step;
  }

  int phase() {
    return phase;
  }

  /** What the kernel's own count of this run's passes must come to. */
  int passes() {
    return passes & RunLayout.PASS_MASK;
  }

  /** The address of the copy that holds the particles. */
  int particles() {
    return address + layout.copy(copy);
  }

  /** Appends the next pass towards a step to a list, and returns its number of work groups. */
  int listPass(IntBuffer list, int firstGroup, int target) {
    boolean bouncesAhead =
        phase == StepKernel.COMMIT
            && layout.run.hasWalls()
            && step + 1 < target
            && stepInEpoch + 1 < layout.tuning.grid().epochSteps()
            && layout.flight.age(step + 2) != 0;
    int at = list.position();
    layout.noise.list(step + 1, list, at);
    list.put(at + StepKernel.FIRST_GROUP, firstGroup)
        .put(at + StepKernel.RUN, address)
        .put(at + StepKernel.COPY, particles())
        .put(at + StepKernel.OTHER_COPY, address + layout.copy(1 - copy))
        .put(at + StepKernel.PHASE, phase)
        .put(at + StepKernel.STEP, step + 1)
        .put(at + StepKernel.STEP_IN_EPOCH, stepInEpoch)
        .put(at + StepKernel.PARTICLES_EACH, layout.tuning.particlesEach())
        .put(at + StepKernel.NUMBER, passes())
        .put(at + StepKernel.BOUNCES_AHEAD, bouncesAhead ? 1 : 0)
        .position(at + StepKernel.PASS_INTS);
    int groups = (int) ((workItems() + GROUP_SIZE - 1) / GROUP_SIZE);
    if (phase == StepKernel.SUM) {
      Meters.NEIGHBOUR_PASSES.increment();
      Meters.NEIGHBOUR_WORK_ITEMS.add((long) groups * GROUP_SIZE);
    }
    moveOn(bouncesAhead);
    return groups;
  }

  private long workItems() {
    Tuning tuning = layout.tuning;
    return switch (phase) {
      case StepKernel.SUM -> (long) layout.mostJumpers * tuning.lanes();
      case StepKernel.BOUNCE, StepKernel.COMMIT -> layout.mostJumpers;
      case StepKernel.TOTAL, StepKernel.START -> (long) layout.blocks * GROUP_SIZE;
      default -> (layout.run.particles() - 1) / tuning.particlesEach() + 1;
    };
  }

  private void moveOn(boolean bounced) {
    passes++;
    if (phase == StepKernel.MOVE) {
      copy = 1 - copy;
    }
    if (phase == StepKernel.COMMIT) {
      step++;
      stepInEpoch = (stepInEpoch + 1) % layout.tuning.grid().epochSteps();
      phase = stepInEpoch == 0 ? StepKernel.COUNT : StepKernel.ANCHOR;
    } else {
      phase++;
    }
    if (phase == StepKernel.ANCHOR && layout.flight.age(step + 1) != 0) {
      phase++;
    }
    if (phase == StepKernel.BOUNCE && (bounced || !layout.run.hasWalls())) {
      phase++;
    }
  }
}
