package org.topoflock.internal.simd;

import static org.topoflock.internal.simd.Lanes.BLOCK;
import static org.topoflock.internal.simd.Lanes.GROUP;
import static org.topoflock.internal.simd.Lanes.ORIGIN;
import static org.topoflock.internal.simd.Lanes.SHIFT;

import java.util.Arrays;
import org.topoflock.internal.arithmetic.Flight;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.CellGrid;
import org.topoflock.internal.noise.JumpClock;
import org.topoflock.internal.noise.RotationNoise;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/**
 * One thread's share of a step's jumps. Each group of jumpers is opened, and closed once many more
 * have been, so that their neighbours can be summed together. New attitudes are held back until
 * every thread has read the old ones.
 */
final class Jumpers {
  private static final int NOBODY = -1;

  private final JumpWords drawn;
  private final int[] clock;
  private final Flight flight;
  private final Agenda agenda;
  private final NeighbourSums neighbours;
  private final JumpNoise noise;
  private final LeadingVectors leading = new LeadingVectors();
  private final int[] scratch = Agenda.newScratch();

  // The open groups are a ring.
  private final int[] tileOf;
  private final int[] sizeOf;
  private int opened;
  private int closed;

  /** The step's jumpers, with each group padded to whole blocks. */
  private int[] heldSlots = new int[GROUP];

  /** Their particles, with positions in place of anchors. */
  private int[] heldBlocks = new int[Batch.FIELDS * GROUP];

  private int held;

  /** The held jumpers before this one have their new attitudes. */
  private int turned;

  private int step;

  Jumpers(Parameters run, long key, CellGrid grid, CellSorter sorter, Agenda agenda, int mostOpen) {
    this.agenda = agenda;
    drawn = new JumpWords(key);
    flight = Flight.of(run);
    clock = JumpClock.tabulate(run.get(Parameter.NU_DT));
    neighbours = new NeighbourSums(run, grid, sorter, mostOpen, leading);
    noise = new JumpNoise(RotationNoise.of(run.kappa()).singlePrecisionTable(), drawn, leading);
    tileOf = new int[mostOpen];
    sizeOf = new int[mostOpen];
  }

  /** Lists the first jumps of a tile's particles in the agenda. */
  void enter(Swarm swarm, Tiles tiles, int tile) {
    agenda.enterTile(tile, tiles.firstSlot(tile), tiles.endSlot(tile), swarm.tags, scratch);
  }

  /**
   * Starts a step.
   *
   * @param reach how far from a jumper the cells of its neighbours may be
   * @param idle memory that the {@link Workspace} may borrow
   */
  void beginStep(int step, float reach, int[] idle) {
    this.step = step;
    opened = 0;
    closed = 0;
    held = 0;
    turned = 0;
    neighbours.beginStep(step, reach, idle);
  }

  /** Opens the jumpers of a tile, and closes earlier ones to make room. */
  void open(Swarm swarm, int tile) {
    int total = agenda.count(tile, step);
    for (int first = 0; first < total; first += GROUP) {
      if (opened - closed == neighbours.mostOpen()) {
        closeOldest(swarm);
      }
      int group = opened++ % neighbours.mostOpen();
      int count = Math.min(GROUP, total - first);
      tileOf[group] = tile;
      sizeOf[group] = count;
      hold(tile, first, count);
      gather(swarm.state, count);
      int at = Batch.FIELDS * held;
      int blocks = Lanes.padded(count) >> SHIFT;
      Anchors.fly(heldBlocks, at, blocks, flight, flight.age(step), heldBlocks, at, BLOCK);
      neighbours.open(group, heldBlocks, at, count);
      held += Lanes.padded(count);
    }
  }

  void closeAll(Swarm swarm) {
    while (closed < opened) {
      closeOldest(swarm);
    }
  }

  /**
   * Anchors each held jumper anew, so that it stays where it is with its new heading, and writes
   * it.
   */
  void commit(int[] state) {
    int[] slots = heldSlots;
    int[] blocks = heldBlocks;
    Anchors.fly(blocks, 0, held >> SHIFT, flight, -flight.age(step), blocks, 0, BLOCK);
    for (int i = 0; i < held; i++) {
      if (slots[i] != NOBODY) {
        Lanes.copy(blocks, Lanes.offsetOf(i) - ORIGIN, state, Lanes.offsetOf(slots[i]));
      }
    }
  }

  private void hold(int tile, int first, int count) {
    if (held + GROUP > heldSlots.length) {
      heldSlots = Arrays.copyOf(heldSlots, held + held / 2 + GROUP);
      heldBlocks = Arrays.copyOf(heldBlocks, Batch.FIELDS * heldSlots.length);
    }
    agenda.copySlots(tile, step, first, count, heldSlots, held);
    Arrays.fill(heldSlots, held + count, held + Lanes.padded(count), NOBODY);
  }

  /** The loop does nothing else, so that many of its cache misses overlap. */
  private void gather(int[] state, int count) {
    int[] slots = heldSlots;
    int[] blocks = heldBlocks;
    for (int i = held; i < held + count; i++) {
      Lanes.copy(state, Lanes.offsetOf(slots[i]), blocks, Lanes.offsetOf(i) - ORIGIN);
    }
  }

  /** Gives a group its new attitudes. Unused lanes are worked on too, but are never committed. */
  private void closeOldest(Swarm swarm) {
    int group = closed++ % neighbours.mostOpen();
    int count = sizeOf[group];
    neighbours.complete(group, count, swarm.state);
    draw(swarm.tags, count);
    bookNextJumps(swarm.tags, tileOf[group], count);
    leading.solve(count, heldBlocks, Batch.FIELDS * turned);
    noise.apply(count, heldBlocks, Batch.FIELDS * turned);
    turned += Lanes.padded(count);
  }

  private void draw(long[] tags, int count) {
    int[] slots = heldSlots;
    int[] words = drawn.words;
    for (int jumper = 0; jumper < count; jumper++) {
      words[jumper] = Swarm.idOf(tags[slots[turned + jumper]]);
    }
    drawn.draw(count, step);
  }

  private void bookNextJumps(long[] tags, int tile, int count) {
    int[] words = drawn.words;
    int[] table = clock;
    for (int at = JumpWords.WAIT; at < JumpWords.WAIT + count; at++) {
      words[at] = JumpClock.stepsToNextJump(table, words[at]);
    }
    int[] slots = heldSlots;
    int[] dueSlots = scratch;
    int first = turned;
    int now = step;
    int end = agenda.endStep();
    int due = 0;
    for (int jumper = 0; jumper < count; jumper++) {
      int next = now + words[JumpWords.WAIT + jumper];
      int slot = slots[first + jumper];
      tags[slot] = Swarm.tag(Swarm.idOf(tags[slot]), next);
      dueSlots[due] = slot;
      due += Agenda.isBefore(next, end);
    }
    agenda.enter(tile, dueSlots, due, tags);
  }
}
