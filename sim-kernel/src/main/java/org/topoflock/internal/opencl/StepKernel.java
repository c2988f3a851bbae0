package org.topoflock.internal.opencl;

import org.topoflock.internal.engine.CellGrid;
import org.topoflock.model.Parameters;

/**
 * The whole step loop. The host lists what each pass of a call does, and the end of a pass is the
 * only barrier: four passes sort, two make each step, and one settles the epoch.
 */
final class StepKernel extends JumpPhases {
  static final int MOST_PASSES = 1 << 13;

  private static final int COUNT = 0;
  private static final int TOTAL = 1;
  private static final int START = 2;
  private static final int MOVE = 3;
  private static final int ANCHOR = 4;
  private static final int PREPARE = 5;
  private static final int COMMIT = 6;
  private static final int SETTLE = 7;

  /** For each pass its phase, its step, and that step's place in its epoch. */
  final int[] program = new int[3 * MOST_PASSES];

  /** The number of the call, small enough to be exact as a float. */
  int stamp;

  StepKernel(Parameters run, long key, CellGrid grid, boolean onCpu) {
    super(run, key, grid, onCpu);
  }

  /** The most passes that an epoch takes. */
  int passesPerEpoch() {
    return 5 + 3 * epochSteps;
  }

  /** Lists an epoch of some steps after a given one, from a pass on, and returns the next pass. */
  int listEpoch(int firstPass, int after, int steps) {
    int pass = firstPass;
    for (int phase = COUNT; phase <= MOVE; phase++) {
      list(pass++, phase, after, 0);
    }
    for (int place = 0; place < steps; place++) {
      int step = after + place + 1;
      for (int phase = step % anchorSteps == 0 ? ANCHOR : PREPARE; phase <= COMMIT; phase++) {
        list(pass++, phase, step, place);
      }
    }
    list(pass++, SETTLE, after + steps, 0);
    return pass;
  }

  /** Aparapi answers from its preferences, and skips transfers in silence when it says no. */
  @Override
  public boolean isRunningCL() {
    return true;
  }

  @Override
  public void run() {
    int phase = program[3 * getPassId()];
    int step = program[3 * getPassId() + 1];
    if (getPassId() + getGlobalId() == 0) {
      settledParts[PARTS * particles] = (float) stamp;
      settledWholes[WHOLES * particles] = stamp;
    }
    if (phase == TOTAL) {
      clearAgenda();
    }
    if (phase == PREPARE || phase == COMMIT) {
      passOverJumpers(phase, step, program[3 * getPassId() + 2]);
    } else if (phase == TOTAL || phase == START) {
      passOverBlocks(phase);
    } else {
      passOverParticles(phase, step);
    }
  }

  private void list(int pass, int phase, int step, int place) {
    program[3 * pass] = phase;
    program[3 * pass + 1] = step;
    program[3 * pass + 2] = place;
  }

  private void clearAgenda() {
    for (int step = getGlobalId(); step < epochSteps; step += getGlobalSize()) {
      agendaCount[step] = 0;
    }
  }

  private void passOverBlocks(int phase) {
    for (int block = getGlobalId(); block < cellsPerBlock; block += getGlobalSize()) {
      if (phase == TOTAL) {
        totalBlock(block);
      } else {
        startCells(block);
      }
    }
  }

  private void passOverParticles(int phase, int step) {
    int turns = particlesEach();
    for (int turn = 0; turn < turns; turn++) {
      int particle = particleOfTurn(turn);
      if (particle < particles) {
        visit(phase, particle, step);
      }
    }
  }

  private void visit(int phase, int particle, int step) {
    if (phase == COUNT) {
      countCell(particle, step % anchorSteps);
    } else if (phase == MOVE) {
      moveToSlot(particle, step + 1);
    } else if (phase == ANCHOR) {
      moveAnchor(particle, anchorSteps);
    } else {
      settle(particle);
    }
  }

  private void passOverJumpers(int phase, int step, int stepInEpoch) {
    if (getGlobalId() < min(mostJumpers, agendaCount[stepInEpoch])) {
      if (phase == PREPARE) {
        prepareJump(getGlobalId(), step, stepInEpoch);
      } else {
        commitJump(getGlobalId(), step, stepInEpoch);
      }
    }
  }
}
