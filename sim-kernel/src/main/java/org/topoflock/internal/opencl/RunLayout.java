package org.topoflock.internal.opencl;

import java.nio.IntBuffer;
import org.topoflock.internal.arithmetic.Anchored;
import org.topoflock.internal.arithmetic.Flight;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.CellGrid;
import org.topoflock.internal.initial.KappaSchedule;
import org.topoflock.internal.noise.Draws;
import org.topoflock.internal.noise.JumpClock;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/**
 * Where one run's data lie in its stretch of a device's memory. The stretch opens with a header of
 * constants, from which the kernel learns the rest. Sizes and offsets count 32-bit words.
 */
final class RunLayout {
  // A particle's fields are those of a Batch, and then these.
  static final int ID = Batch.FIELDS;
  static final int NEXT_JUMP = ID + 1;
  static final int FIELDS = NEXT_JUMP + 1;

  /**
   * All but the next jump. Eight words are half a cache line, and as many as LLVM loads as a group.
   */
  static final int SLOT_FIELDS = NEXT_JUMP;

  // The header's ints. Those with three entries have one for each axis.
  static final int PARTICLES = 0;
  static final int CELLS = 1;
  static final int WALLED = 4;
  static final int WATCHED_COUNT = 5;
  static final int EPOCH_STEPS = 7;
  static final int ANCHOR_STEPS = 8;
  static final int KEY_HIGH = 9;
  static final int KEY_LOW = 10;
  static final int MOST_JUMPERS = 11;
  static final int CELLS_AN_ITEM = 12;
  static final int LANES = 13;

  /** The distance from a particle to the next, and from one of its fields to the next. */
  static final int SLOT_PITCH = 14;

  static final int FIELD_PITCH = 15;

  /** The offset of a copy's tail, which takes the four counters below to the host. */
  static final int TAIL = 16;

  static final int OVERFLOWS = 17;

  /**
   * The count of passes made. It has two entries, so that a pass reads one and writes the other.
   */
  static final int PASSES = 18;

  /** Some of the jumpers since the host cleared these, and the candidates that they tested. */
  static final int COUNTED_JUMPERS = 20;

  static final int CANDIDATES = 21;

  /** The count of passes wraps here, well before an int would. */
  static final int PASS_MASK = (1 << 30) - 1;

  // The header's offsets of the run's arrays.
  static final int CLOCK_TABLE = 22;
  static final int ANGLE_TABLE = 23;
  static final int CELL_OF = 24;
  static final int CELL_COUNT = 25;
  static final int CELL_START = 26;
  static final int BLOCK_TOTAL = 27;

  /** For each step of the epoch, the slots that jump in it. */
  static final int AGENDA = 28;

  static final int AGENDA_COUNT = 29;
  static final int WORDS = 30;

  /** The jumpers' new attitudes, held back until all of the step's sums are done. */
  static final int HELD = 31;

  // The header's floats. Lengths are in radii.
  static final int CELL_WIDTH = 32;
  static final int UNIT = 35;
  static final int STRIDE = 41;
  static final int REACH_AT_SORT = 42;
  static final int REACH_A_STEP = 43;
  static final int UNITS_A_RADIUS = 44;

  /** The offset within a copy of the next jumps, which the neighbour sums do not read. */
  static final int NEXT_JUMPS = 47;

  // The offsets of the arrays of WallPhases: its list of slots, their steps, and each slot's jump.
  static final int WATCHED = 38;
  static final int NEXT_LOOK = 39;
  static final int LAST_JUMP = 40;

  static final int FLIGHT_TABLE = 48;

  private static final int HEADER = FLIGHT_TABLE + Anchored.TABLE_LENGTH;

  /** Arrays start on a multiple of 128 bytes, which is what a GPU reads at once. */
  private static final int ALIGNMENT = 32;

  final Parameters run;
  final Flight flight;
  final Tuning tuning;
  final NoiseTables noise;
  final int mostJumpers;

  /** The most {@link Stretches} that the jumpers of one work group can have. */
  final long stretchesAGroup;

  /** The work groups of the prefix sum. */
  final int blocks;

  /** The size of one copy of the particles. There are two, and each sort fills the other. */
  final long copyWords;

  final long words;

  private final long key;
  private final int cellsAnItem;
  private final int[] header = new int[HEADER];
  private final int[] clockTable;
  private final long firstCopy;
  private long end = aligned(HEADER);

  RunLayout(Parameters run, long key, Tuning tuning) {
    this.run = run;
    this.key = key;
    this.tuning = tuning;
    flight = Flight.of(run);
    CellGrid grid = tuning.grid();
    mostJumpers = mostJumpers(run);
    stretchesAGroup = 2 * grid.mostStencilRows(run) * DeviceMemory.GROUP_SIZE / tuning.lanes();
    // Each work item also adds a share of the blocks' totals, and this makes the two sums as long.
    cellsAnItem = (int) Math.ceil(Math.sqrt(grid.cells()) / DeviceMemory.GROUP_SIZE);
    blocks = (grid.cells() - 1) / (cellsAnItem * DeviceMemory.GROUP_SIZE) + 1;
    clockTable = JumpClock.tabulate(run.get(Parameter.NU_DT));
    noise = new NoiseTables(KappaSchedule.of(run));
    copyWords = FIELDS * aligned(run.particles()) + ALIGNMENT;
    reserve(CLOCK_TABLE, clockTable.length);
    reserve(ANGLE_TABLE, noise.words());
    firstCopy = end;
    end += 2 * copyWords;
    reserve(CELL_OF, run.particles());
    reserve(CELL_COUNT, grid.cells());
    reserve(CELL_START, grid.cells() + 1L);
    reserve(BLOCK_TOTAL, blocks);
    reserve(AGENDA, (long) grid.epochSteps() * mostJumpers);
    reserve(AGENDA_COUNT, grid.epochSteps());
    reserve(WORDS, (long) Draws.WORDS * mostJumpers);
    reserve(HELD, 4L * mostJumpers);
    for (int entry : new int[] {WATCHED, NEXT_LOOK, LAST_JUMP}) {
      reserve(entry, run.hasWalls() ? run.particles() : 0);
    }
    words = end;
    describeRun();
  }

  /** A step has more jumpers with a chance below 1e-30 (Bernstein); the run then fails. */
  static int mostJumpers(Parameters run) {
    double mean = run.particles() * run.jumpProbability();
    return (int) Math.min(run.particles(), mean + 12 * Math.sqrt(mean) + 64);
  }

  /** The offset of copy 0 or 1. All that lies before copy 0 is written by {@link #putConstants}. */
  int copy(int which) {
    return (int) (firstCopy + which * copyWords);
  }

  /** The offset of a particle's field within a copy. */
  int at(int slot, int field) {
    return field == NEXT_JUMP
        ? header[NEXT_JUMPS] + slot
        : slot * header[SLOT_PITCH] + field * header[FIELD_PITCH];
  }

  /** The offset within a copy of one of its tail's counters. */
  int counter(int which) {
    return header[TAIL] + which;
  }

  void putConstants(IntBuffer memory) {
    memory.put(0, header).put(header[CLOCK_TABLE], clockTable);
    noise.put(memory, header[ANGLE_TABLE]);
  }

  private void describeRun() {
    CellGrid grid = tuning.grid();
    header[PARTICLES] = run.particles();
    header[WALLED] = run.hasWalls() ? 1 : 0;
    System.arraycopy(
        flight.table(grid.epochSteps()), 0, header, FLIGHT_TABLE, Anchored.TABLE_LENGTH);
    header[EPOCH_STEPS] = grid.epochSteps();
    header[ANCHOR_STEPS] = flight.anchorSteps();
    header[KEY_HIGH] = (int) (key >> 32);
    header[KEY_LOW] = (int) key;
    header[MOST_JUMPERS] = mostJumpers;
    header[CELLS_AN_ITEM] = cellsAnItem;
    header[LANES] = tuning.lanes();
    header[SLOT_PITCH] = tuning.coalesced() ? 1 : SLOT_FIELDS;
    header[NEXT_JUMPS] = (int) (SLOT_FIELDS * aligned(run.particles()));
    header[FIELD_PITCH] = tuning.coalesced() ? (int) aligned(run.particles()) : 1;
    header[TAIL] = (int) (copyWords - ALIGNMENT);
    putFloat(STRIDE, flight.stride());
    putFloat(REACH_AT_SORT, CellGrid.reach(run, 0) / run.radius());
    putFloat(REACH_A_STEP, (CellGrid.reach(run, 1) - CellGrid.reach(run, 0)) / run.radius());
    describeAxis(0, flight.x(), grid.cellsX());
    describeAxis(1, flight.y(), grid.cellsY());
    describeAxis(2, flight.z(), grid.cellsZ());
  }

  private void describeAxis(int axis, Flight.Scale scale, int cells) {
    header[CELLS + axis] = cells;
    putFloat(CELL_WIDTH + axis, scale.ruler().period() / run.radius() / cells);
    putFloat(UNITS_A_RADIUS + axis, 1.0 / scale.unit());
    putFloat(UNIT + axis, scale.unit());
  }

  private void putFloat(int entry, double value) {
    header[entry] = Float.floatToRawIntBits((float) value);
  }

  private void reserve(int entry, long size) {
    header[entry] = (int) end;
    end += aligned(size);
  }

  private static long aligned(long size) {
    return (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  }
}
