package org.topoflock.internal.opencl;

import com.aparapi.Kernel;
import org.topoflock.internal.arithmetic.Flight;
import org.topoflock.internal.arithmetic.Portable;
import org.topoflock.internal.engine.CellGrid;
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
  // A particle's whole numbers: its anchor's x, y and z, and then these.
  static final int ID = 3;
  static final int NEXT_JUMP = 4;
  static final int WHOLES = 5;

  /** The floats of a particle's quaternion. */
  static final int PARTS = 4;

  final int particles;
  final int cellsX;
  final int cellsY;
  final int cellsZ;
  final int epochSteps;
  final int anchorSteps;

  // Lengths in radii.
  final float sideX;
  final float sideY;
  final float sideZ;
  final float unitX;
  final float unitY;
  final float unitZ;
  final float stride;
  final float reachAtSort;
  final float reachAStep;

  // The flight in a step along each axis, in its grains.
  final float strideX;
  final float strideY;
  final float strideZ;
  final int grainX;
  final int grainY;
  final int grainZ;

  final int keyHigh;
  final int keyLow;
  final int mostJumpers;
  final int cellsPerBlock;

  /** 1 where neighbouring work items should read neighbouring particles, as on a GPU. */
  final int interleaved;

  /**
   * The particles between epochs. One more entry of each holds a stamp that shows the copy is
   * fresh.
   */
  final int[] settledWholes;

  final float[] settledParts;

  /** The particles within an epoch, sorted by cell. */
  final int[] wholes;

  final float[] parts;
  final int[] cellOf;
  final int[] cellCount;
  final int[] cellStart;
  final int[] blockTotal;

  /** For each step of the epoch, the slots that jump in it, and their number. */
  final int[] agenda;

  final int[] agendaCount;
  final int[] overflows = new int[1];
  final int[] words;
  final float[] heldParts;
  final int[] clockTable;
  final float[] angleTable;

  DeviceState(Parameters run, long key, CellGrid grid, boolean onCpu) {
    Flight flight = Flight.of(run);
    particles = run.particles();
    cellsX = grid.cellsX();
    cellsY = grid.cellsY();
    cellsZ = grid.cellsZ();
    epochSteps = grid.epochSteps();
    anchorSteps = flight.anchorSteps();
    sideX = (float) (run.box().x() / run.radius());
    sideY = (float) (run.box().y() / run.radius());
    sideZ = (float) (run.box().z() / run.radius());
    unitX = flight.x().unit();
    unitY = flight.y().unit();
    unitZ = flight.z().unit();
    stride = flight.stride();
    reachAtSort = (float) (CellGrid.reach(run, 0) / run.radius());
    reachAStep = (float) ((CellGrid.reach(run, 1) - CellGrid.reach(run, 0)) / run.radius());
    strideX = flight.x().stride();
    strideY = flight.y().stride();
    strideZ = flight.z().stride();
    grainX = flight.x().grain();
    grainY = flight.y().grain();
    grainZ = flight.z().grain();
    keyHigh = (int) (key >> 32);
    keyLow = (int) key;
    mostJumpers = mostJumpers(run);
    cellsPerBlock = (int) Math.ceil(Math.sqrt(grid.cells()));
    interleaved = onCpu ? 0 : 1;
    settledWholes = new int[WHOLES * particles + 1];
    settledParts = new float[PARTS * particles + 1];
    wholes = new int[WHOLES * particles];
    parts = new float[PARTS * particles];
    cellOf = new int[particles];
    cellCount = new int[grid.cells()];
    cellStart = new int[grid.cells() + 1];
    blockTotal = new int[cellsPerBlock];
    agenda = new int[epochSteps * mostJumpers];
    agendaCount = new int[epochSteps];
    words = new int[Draws.WORDS * mostJumpers];
    heldParts = new float[PARTS * mostJumpers];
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
    long perParticle = 2 * (WHOLES + PARTS) + 1;
    long perJumper = (long) PARTS + Draws.WORDS + grid.epochSteps();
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

  int flownX(int anchor, int steps, float y, float z) {
    return Portable.flown(anchor, Portable.headingX(y, z), (float) steps * strideX, grainX);
  }

  int flownY(int anchor, int steps, float w, float x, float y, float z) {
    return Portable.flown(anchor, Portable.headingY(w, x, y, z), (float) steps * strideY, grainY);
  }

  int flownZ(int anchor, int steps, float w, float x, float y, float z) {
    return Portable.flown(anchor, Portable.headingZ(w, x, y, z), (float) steps * strideZ, grainZ);
  }

  /** A coordinate in cells, which count from the middle of the box. */
  float inCells(int coordinate, int cells) {
    return ((float) coordinate * 0x1p-32f + 0.5f) * (float) cells;
  }
}
