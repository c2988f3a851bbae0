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
import org.topoflock.internal.noise.NoiseBlend;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/**
 * One thread's share of a step's jumps. Each group of jumpers is opened, and closed once many more
 * have been, so that their neighbours can be summed together. New attitudes are held back until
 * every thread has read the old ones.
 */
final class Jumpers {
  private final JumpWords drawn;
  private final int[] clock;
  private final Flight flight;
  private final Agenda agenda;
  private final NeighbourSums neighbours;
  private final JumpNoise noise;
  private final LeadingVectors leading = new LeadingVectors();
  private final int[] scratch = Agenda.newScratch();

  /** The step's jumpers, tile after tile. Only the last group may be short. */
  private int[] heldSlots = new int[GROUP];

  private int[] heldTiles = new int[GROUP];

  /** Their particles, with positions in place of anchors. */
  private int[] heldBlocks = new int[Batch.FIELDS * GROUP];

  // How many jumpers are held, how many of them were opened, and how many of those closed again.
  private int held;
  private int opened;
  private int closed;

  private int step;

  Jumpers(Parameters run, long key, CellGrid grid, CellSorter sorter, Agenda agenda, int mostOpen) {
    this.agenda = agenda;
    drawn = new JumpWords(key);
    flight = Flight.of(run);
    clock = JumpClock.tabulate(run.get(Parameter.NU_DT));
    neighbours = new NeighbourSums(run, grid, sorter, mostOpen, leading);
    noise = new JumpNoise(NoiseBlend.exactly(run.kappa()), drawn, leading);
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
  void beginStep(int step, NoiseBlend law, float reach, int[] idle) {
    this.step = step;
    noise.use(law);
    opened = 0;
    closed = 0;
    held = 0;
    neighbours.beginStep(step, reach, idle);
  }

  /** Takes on the jumpers of a tile, and opens the groups that they fill. */
  void take(Swarm swarm, int tile) {
    int count = agenda.count(tile, step);
    if (held + count + GROUP > heldSlots.length) {
      heldSlots = Arrays.copyOf(heldSlots, held + count + GROUP + held / 4);
      heldTiles = Arrays.copyOf(heldTiles, heldSlots.length);
      heldBlocks = Arrays.copyOf(heldBlocks, Batch.FIELDS * heldSlots.length);
    }
    agenda.copySlots(tile, step, heldSlots, held);
    Arrays.fill(heldTiles, held, held + count, tile);
    held += count;
    while (held - opened >= GROUP) {
      open(swarm, GROUP);
    }
  }

  void closeAll(Swarm swarm) {
    if (opened < held) {
      open(swarm, held - opened);
    }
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
    Anchors.fly(
        blocks, 0, Lanes.padded(held) >> SHIFT, flight, -flight.age(step), blocks, 0, BLOCK);
    for (int i = 0; i < held; i++) {
      Lanes.copy(blocks, Lanes.offsetOf(i) - ORIGIN, state, Lanes.offsetOf(slots[i]));
    }
  }

  private void open(Swarm swarm, int count) {
    if (opened - closed == neighbours.mostOpen() * GROUP) {
      closeOldest(swarm);
    }
    gather(swarm.state, count);
    int at = Batch.FIELDS * opened;
    int blocks = Lanes.padded(count) >> SHIFT;
    Anchors.fly(heldBlocks, at, blocks, flight, flight.age(step), heldBlocks, at, BLOCK);
    neighbours.open(groupOf(opened), heldBlocks, at, count);
    opened += count;
  }

  /** The open groups are a ring. */
  private int groupOf(int jumper) {
    return jumper / GROUP % neighbours.mostOpen();
  }

  /** The loop does nothing else, so that many of its cache misses overlap. */
  private void gather(int[] state, int count) {
    int[] slots = heldSlots;
    int[] blocks = heldBlocks;
    for (int i = opened; i < opened + count; i++) {
      Lanes.copy(state, Lanes.offsetOf(slots[i]), blocks, Lanes.offsetOf(i) - ORIGIN);
    }
  }

  /** Gives a group its new attitudes. Unused lanes are worked on too, but are never committed. */
  private void closeOldest(Swarm swarm) {
    int count = Math.min(GROUP, opened - closed);
    neighbours.complete(groupOf(closed), count, swarm.state);
    draw(swarm.tags, count);
    for (int jumper = 0; jumper < count; ) {
      jumper = bookNextJumps(swarm.tags, jumper, count);
    }
    leading.solve(count, heldBlocks, Batch.FIELDS * closed);
    noise.apply(count, heldBlocks, Batch.FIELDS * closed);
    closed += count;
  }

  /** Leaves each jumper's wait in steps in place of its word. */
  private void draw(long[] tags, int count) {
    int[] slots = heldSlots;
    int[] words = drawn.words;
    for (int jumper = 0; jumper < count; jumper++) {
      words[jumper] = Swarm.idOf(tags[slots[closed + jumper]]);
    }
    drawn.draw(count, step);
    int[] table = clock;
    for (int at = JumpWords.WAIT; at < JumpWords.WAIT + count; at++) {
      words[at] = JumpClock.stepsToNextJump(table, words[at]);
    }
  }

  /** For the group's jumpers from one on, as far as they share a tile. Returns how far that is. */
  private int bookNextJumps(long[] tags, int from, int count) {
    int[] words = drawn.words;
    int[] slots = heldSlots;
    int[] dueSlots = scratch;
    int first = closed;
    int tile = heldTiles[first + from];
    int now = step;
    int end = agenda.endStep();
    int due = 0;
    int jumper = from;
    for (; jumper < count && heldTiles[first + jumper] == tile; jumper++) {
      int next = now + words[JumpWords.WAIT + jumper];
      int slot = slots[first + jumper];
      tags[slot] = Swarm.tag(Swarm.idOf(tags[slot]), next);
      dueSlots[due] = slot;
      due += Agenda.isBefore(next, end);
    }
    agenda.enter(tile, dueSlots, due, tags);
    return jumper;
  }
}
