package org.topoflock.internal.simd;

import static org.topoflock.internal.simd.Lanes.BLOCK;
import static org.topoflock.internal.simd.Lanes.GROUP;
import static org.topoflock.internal.simd.Lanes.ORIGIN;
import static org.topoflock.internal.simd.Lanes.QW;
import static org.topoflock.internal.simd.Lanes.SHIFT;
import static org.topoflock.internal.simd.Lanes.WIDTH;
import static org.topoflock.internal.simd.Lanes.X;
import static org.topoflock.internal.simd.Lanes.Y;
import static org.topoflock.internal.simd.Lanes.Z;

import java.util.Arrays;
import org.topoflock.internal.arithmetic.Flight;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.CellGrid;
import org.topoflock.internal.noise.Draws;
import org.topoflock.internal.noise.JumpClock;
import org.topoflock.internal.noise.Philox;
import org.topoflock.internal.noise.RotationNoise;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/**
 * One thread's share of a step's jumps. New attitudes are held back until every thread has read the
 * old ones.
 */
final class Jumpers {
  private static final int NOBODY = -1;

  private final long key;
  private final int[] clock;
  private final Flight flight;
  private final Tiles tiles;
  private final Agenda agenda;
  private final RowRanges rows;
  private final BallScan scan;
  private final JumpNoise noise;

  private final LeadingVectors leading = new LeadingVectors();
  private final int[] scratch = Agenda.newScratch();
  private final long[] tags = new long[GROUP];
  private final int[] words = new int[Draws.WORDS * GROUP];

  /** The group's particles in blocks of their own, with positions in place of anchors. */
  private final int[] own = new int[Batch.FIELDS * GROUP];

  private final LaneSums lanes = new LaneSums();
  private final float[] sums = new float[LeadingVectors.ENTRIES * WIDTH];
  private final float[] means = new float[4 * WIDTH];
  private int[] heldSlots = new int[GROUP];
  private int[] heldBlocks = new int[Batch.FIELDS * GROUP];
  private int held;

  Jumpers(Parameters run, long key, CellGrid grid, CellSorter sorter, Tiles tiles, Agenda agenda) {
    this.key = key;
    this.tiles = tiles;
    this.agenda = agenda;
    flight = Flight.of(run);
    clock = JumpClock.tabulate(run.get(Parameter.NU_DT));
    rows = new RowRanges(run.box(), grid, sorter);
    scan = BallScan.forThisCpu(flight, lanes);
    noise = new JumpNoise(RotationNoise.of(run.kappa()).singlePrecisionTable());
  }

  void enter(Swarm swarm, int tile) {
    agenda.enterTile(tile, tiles.firstSlot(tile), tiles.endSlot(tile), swarm.tags, scratch);
  }

  void jump(Swarm swarm, int tile, int step, float reach) {
    int[] slots = agenda.slots(tile, step);
    int total = agenda.count(tile, step);
    int age = flight.age(step);

    for (int first = 0; first < total; first += GROUP) {
      int count = Math.min(GROUP, total - first);
      int blocks = Lanes.padded(count) >> SHIFT;
      gather(swarm, slots, first, count);
      draw(swarm, tile, slots, first, count, step);
      Anchors.fly(own, 0, blocks, flight, age, own, 0, BLOCK);
      rows.find(own, count, reach);
      hold(slots, first, count);
      for (int block = 0; block < blocks; block++) {
        sumNeighbours(
            swarm.state,
            block,
            Math.min(WIDTH, count - block * WIDTH),
            (float) age * flight.stride());
        turn(block);
      }
    }
  }

  /**
   * Anchors each held jumper anew, so that it stays where it is with its new heading, and writes
   * it.
   */
  void commit(int[] state, int step) {
    Anchors.fly(heldBlocks, 0, held >> SHIFT, flight, -flight.age(step), heldBlocks, 0, BLOCK);
    for (int i = 0; i < held; i++) {
      if (heldSlots[i] != NOBODY) {
        copy(heldBlocks, Lanes.offsetOf(i) - ORIGIN, state, Lanes.offsetOf(heldSlots[i]));
      }
    }
    held = 0;
  }

  /** A loop without branches lets these cache misses overlap. */
  private void gather(Swarm swarm, int[] slots, int first, int count) {
    for (int jumper = 0; jumper < count; jumper++) {
      int slot = slots[first + jumper];
      tags[jumper] = swarm.tags[slot];
      copy(swarm.state, Lanes.offsetOf(slot), own, Lanes.offsetOf(jumper) - ORIGIN);
    }
  }

  private static void copy(int[] from, int read, int[] to, int write) {
    for (int field = 0; field < BLOCK; field += WIDTH) {
      to[write + field] = from[read + field];
    }
  }

  /** Draws each jumper's words, and books its next jump. */
  private void draw(Swarm swarm, int tile, int[] slots, int first, int count, int step) {
    for (int jumper = 0; jumper < count; jumper++) {
      Philox.philox(key, Swarm.idOf(tags[jumper]), step, Draws.JUMP, words, Draws.WORDS * jumper);
    }
    for (int jumper = 0; jumper < count; jumper++) {
      int next = step + JumpClock.stepsToNextJump(clock, words[Draws.WORDS * jumper + Draws.WAIT]);
      swarm.tags[slots[first + jumper]] = Swarm.tag(Swarm.idOf(tags[jumper]), next);
      agenda.enter(tile, slots[first + jumper], next);
      noise.draw(jumper, words, Draws.WORDS * jumper);
    }
  }

  private void sumNeighbours(int[] state, int block, int count, float travel) {
    for (int lane = 0; lane < count; lane++) {
      int blocks = rows.listBlocks(block * WIDTH + lane);
      int at = block * BLOCK + lane;
      scan.sum(state, rows.blocks(), blocks, own[at + X], own[at + Y], own[at + Z], travel, lane);
    }
    lanes.total(count, sums);
  }

  private void hold(int[] slots, int first, int count) {
    if (held + GROUP > heldSlots.length) {
      heldSlots = Arrays.copyOf(heldSlots, held + held / 2 + GROUP);
      heldBlocks = Arrays.copyOf(heldBlocks, Batch.FIELDS * heldSlots.length);
    }
    System.arraycopy(slots, first, heldSlots, held, count);
    Arrays.fill(heldSlots, held + count, held + Lanes.padded(count), NOBODY);
  }

  /** Spare lanes hold an earlier jumper's values or zeros, and nothing is made of their results. */
  private void turn(int block) {
    leading.solve(sums, own, block * BLOCK, means);
    System.arraycopy(own, block * BLOCK, heldBlocks, Batch.FIELDS * held, QW);
    noise.apply(block * WIDTH, means, heldBlocks, Batch.FIELDS * held);
    held += WIDTH;
  }
}
