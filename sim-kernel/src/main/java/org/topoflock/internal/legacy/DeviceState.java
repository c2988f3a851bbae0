package org.topoflock.internal.legacy;

import static org.topoflock.internal.engine.Batch.FIELDS;

import com.aparapi.Kernel;
import org.topoflock.internal.noise.Draws;
import org.topoflock.internal.noise.JumpClock;
import org.topoflock.internal.noise.RotationNoise;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/**
 * The buffers and constants of the device's kernel. Aparapi kernels cannot share buffers, so the
 * phases are subclasses of this one kernel.
 *
 * <p>Only the settled particles carry over from one call to the next, because a garbage collection
 * can replace any buffer by its host copy. All else is rebuilt in each epoch.
 */
abstract class DeviceState extends Kernel {
  // A particle's tags.
  static final int ID = 0;
  static final int NEXT_JUMP = 1;
  static final int TAGS = 2;

  final int particles;
  final int cellsX;
  final int cellsY;
  final int cellsZ;
  final float sideX;
  final float sideY;
  final float sideZ;
  final float radius;
  final float margin;
  final float stride;
  final int epochSteps;
  final int keyHigh;
  final int keyLow;
  final int mostJumpers;
  final int cellsPerBlock;

  /** 1 where neighbouring work items should read neighbouring particles, as on a GPU. */
  final int interleaved;

  /** The particles between epochs. One more entry holds a stamp that shows the copy is fresh. */
  final float[] settled;

  /** Their tags, then the stamp. */
  final int[] settledTags;

  /** The particles within an epoch, sorted by cell, and stamped likewise. */
  final float[] sorted;

  final int[] sortedTags;
  final int[] cellOf;
  final int[] cellMembers;
  final int[] cellCount;
  final int[] cellStart;
  final int[] blockTotal;

  /** For each step of the epoch, the slots that jump in it, and their number. */
  final int[] agenda;

  final int[] agendaCount;
  final int[] overflows = new int[1];
  final int[] words;
  final float[] heldOrientations;
  final int[] clockTable;
  final float[] angleTable;

  DeviceState(Parameters run, long key, CellGrid grid, boolean onCpu) {
    particles = run.particles();
    cellsX = grid.cellsX();
    cellsY = grid.cellsY();
    cellsZ = grid.cellsZ();
    sideX = grid.sideX();
    sideY = grid.sideY();
    sideZ = grid.sideZ();
    radius = (float) run.radius();
    margin = grid.margin();
    stride = (float) run.stride();
    epochSteps = grid.epochSteps();
    keyHigh = (int) (key >> 32);
    keyLow = (int) key;
    mostJumpers = mostJumpers(run);
    cellsPerBlock = (int) Math.ceil(Math.sqrt(grid.cells()));
    interleaved = onCpu ? 0 : 1;
    settled = new float[FIELDS * particles + 1];
    settledTags = new int[TAGS * particles + 1];
    sorted = new float[settled.length];
    sortedTags = new int[settledTags.length];
    cellOf = new int[particles];
    cellMembers = new int[particles];
    cellCount = new int[grid.cells()];
    cellStart = new int[grid.cells() + 1];
    blockTotal = new int[cellsPerBlock];
    agenda = new int[epochSteps * mostJumpers];
    agendaCount = new int[epochSteps];
    words = new int[Draws.WORDS * mostJumpers];
    heldOrientations = new float[4 * mostJumpers];
    clockTable = JumpClock.tabulate(run.get(Parameter.NU_DT));
    angleTable = RotationNoise.of(run.kappa()).singlePrecisionTable();
  }

  /** A step has more jumpers with a chance below 1e-30 (Bernstein); the run then fails. */
  static int mostJumpers(Parameters run) {
    double mean = run.particles() * run.jumpProbability();
    return (int) Math.min(run.particles(), mean + 12 * Math.sqrt(mean) + 64);
  }

  /** The size of all the buffers, which the host and the device each hold. */
  static long bufferBytes(Parameters run, CellGrid grid) {
    long perParticle = 2 * (FIELDS + TAGS) + 2;
    long perJumper = 4L + Draws.WORDS + grid.epochSteps();
    return 4 * (perParticle * run.particles() + perJumper * mostJumpers(run) + 2L * grid.cells());
  }

  /** How many particles a work item takes in a pass over them all. */
  int particlesEach() {
    return (particles + getGlobalSize() - 1) / getGlobalSize();
  }

  /** A work item's particle in one turn of such a pass; it can lie beyond the last. */
  int particleOfTurn(int turn) {
    int each = particlesEach();
    int inGroup =
        interleaved == 1 ? turn * getLocalSize() + getLocalId() : getLocalId() * each + turn;
    return getGroupId() * getLocalSize() * each + inGroup;
  }

  /** Lists a slot's next jump, unless it falls in a later epoch. */
  void book(int slot, int stepInEpoch) {
    if (stepInEpoch < epochSteps) {
      int place = atomicAdd(agendaCount, stepInEpoch, 1);
      if (place < mostJumpers) {
        agenda[stepInEpoch * mostJumpers + place] = slot;
      } else {
        atomicAdd(overflows, 0, 1);
      }
    }
  }
}
