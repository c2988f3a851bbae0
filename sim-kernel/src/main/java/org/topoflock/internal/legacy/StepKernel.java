package org.topoflock.internal.legacy;

import static org.topoflock.internal.engine.Batch.FIELDS;

import org.topoflock.model.Parameters;

/**
 * The whole step loop. The pass number selects a phase, and the end of a pass is the only barrier:
 * five passes sort, two make each step, and one settles the epoch.
 */
final class StepKernel extends JumpPhases {
  private static final int COUNT = 0;
  private static final int TOTAL = 1;
  private static final int START = 2;
  private static final int JOIN = 3;
  private static final int MOVE = 4;
  private static final int SORT_PASSES = 5;

  /** The step at which the settled particles stand when a call begins. */
  int settledAt;

  /** The number of the call, small enough to be exact as a float. */
  int stamp;

  StepKernel(Parameters run, long key, CellGrid grid, boolean onCpu) {
    super(run, key, grid, onCpu);
  }

  /** The passes that sort and then take some steps, without settling. */
  static int passesFor(int steps) {
    return SORT_PASSES + 2 * steps;
  }

  int passesPerEpoch() {
    return passesFor(epochSteps) + 1;
  }

  /** Aparapi answers from its preferences, and skips transfers in silence when it says no. */
  @Override
  public boolean isRunningCL() {
    return true;
  }

  @Override
  public void run() {
    int phase = getPassId() % passesPerEpoch();
    int firstStep = settledAt + getPassId() / passesPerEpoch() * epochSteps + 1;
    if (getPassId() + getGlobalId() == 0) {
      leaveStamps();
    }
    if (phase == TOTAL) {
      clearAgenda();
    }
    int stepInEpoch = (phase - SORT_PASSES) >> 1;
    if (stepInEpoch == epochSteps) {
      passOverParticles(phase, firstStep);
    } else if (stepInEpoch >= 0) {
      passOverJumpers(phase, stepInEpoch, firstStep);
    } else if (phase == TOTAL || phase == START) {
      passOverBlocks(phase);
    } else {
      passOverParticles(phase, firstStep);
    }
  }

  private void leaveStamps() {
    settled[FIELDS * particles] = (float) stamp;
    sorted[FIELDS * particles] = (float) stamp;
    settledTags[TAGS * particles] = stamp;
    sortedTags[TAGS * particles] = stamp;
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

  private void passOverParticles(int phase, int firstStep) {
    int turns = particlesEach();
    for (int turn = 0; turn < turns; turn++) {
      int particle = particleOfTurn(turn);
      if (particle < particles) {
        sortOrSettle(phase, particle, firstStep);
      }
    }
  }

  private void sortOrSettle(int phase, int particle, int firstStep) {
    if (phase == COUNT) {
      countCell(particle);
    } else if (phase == JOIN) {
      joinCell(particle);
    } else if (phase == MOVE) {
      moveToSlot(particle, firstStep);
    } else {
      settle(particle);
    }
  }

  private void passOverJumpers(int phase, int stepInEpoch, int firstStep) {
    if (getGlobalId() < min(mostJumpers, agendaCount[stepInEpoch])) {
      if (phase == passesFor(stepInEpoch)) {
        prepareJump(getGlobalId(), stepInEpoch, firstStep);
      } else {
        commitJump(getGlobalId(), stepInEpoch);
      }
    }
  }
}
