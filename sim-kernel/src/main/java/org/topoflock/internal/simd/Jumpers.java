package org.topoflock.internal.simd;

import static org.topoflock.internal.simd.Lanes.BLOCK;
import static org.topoflock.internal.simd.Lanes.GROUP;
import static org.topoflock.internal.simd.Lanes.ORIGIN;
import static org.topoflock.internal.simd.Lanes.QW;
import static org.topoflock.internal.simd.Lanes.SHIFT;
import static org.topoflock.internal.simd.Lanes.WIDTH;

import java.util.Arrays;
import org.topoflock.internal.arithmetic.Flight;
import org.topoflock.internal.engine.Batch;
import org.topoflock.internal.engine.CellGrid;
import org.topoflock.internal.noise.JumpClock;
import org.topoflock.internal.noise.RotationNoise;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/**
 * One thread's share of a step's jumps. New attitudes are held back until every thread has read the
 * old ones.
 */
final class Jumpers {
  private static final int NOBODY = -1;

  private final JumpWords drawn;
  private final Candidates candidates;
  private final int[] clock;
  private final Flight flight;
  private final Tiles tiles;
  private final Agenda agenda;
  private final RowRanges rows;
  private final Sketch sketch;
  private final BallTest test;
  private final NeighbourSums neighbours;
  private final JumpNoise noise;

  private final LeadingVectors leading = new LeadingVectors();
  private final int[] scratch = Agenda.newScratch();
  private final int[] ids = new int[GROUP];

  /** The group's particles in blocks of their own, with positions in place of anchors. */
  private final int[] own = new int[Batch.FIELDS * GROUP];

  private final float[] sums = new float[LeadingVectors.ENTRIES * WIDTH];
  private final float[] means = new float[4 * WIDTH];
  private int[] heldSlots = new int[GROUP];
  private int[] heldBlocks = new int[Batch.FIELDS * GROUP];
  private int held;
  private long tested;

  Jumpers(Parameters run, long key, CellGrid grid, CellSorter sorter, Tiles tiles, Agenda agenda) {
    drawn = new JumpWords(key);
    this.tiles = tiles;
    this.agenda = agenda;
    flight = Flight.of(run);
    clock = JumpClock.tabulate(run.get(Parameter.NU_DT));
    rows = new RowRanges(run.box(), grid, sorter);
    candidates = new Candidates(rows, grid, sorter);
    sketch = new Sketch(flight, grid, sorter);
    test = new BallTest(flight, candidates);
    neighbours = new NeighbourSums(candidates, test);
    noise = new JumpNoise(RotationNoise.of(run.kappa()).singlePrecisionTable(), drawn);
  }

  void enter(Swarm swarm, int tile) {
    agenda.enterTile(tile, tiles.firstSlot(tile), tiles.endSlot(tile), swarm.tags, scratch);
  }

  Sketch sketch() {
    return sketch;
  }

  /** The candidate blocks since this was last called. */
  long takeTested() {
    long count = tested;
    tested = 0;
    return count;
  }

  /**
   * Works out the jumps of a tile, and holds them back.
   *
   * @param reach how far from a jumper the cells of its neighbours may be
   * @param sketching whether the step has begun a sketch
   */
  void jump(Swarm swarm, int tile, int step, float reach, boolean sketching) {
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
      Sketch sketched = sketching && sketch.cover(rows, count, swarm.state, age) ? sketch : null;
      for (int block = 0; block < blocks; block++) {
        int jumpers = Math.min(WIDTH, count - block * WIDTH);
        candidates.find(block * WIDTH, jumpers, sketched);
        tested += candidates.count();
        test.begin(own, block * BLOCK, jumpers, (float) age * flight.stride(), sketched);
        neighbours.sum(swarm.state, jumpers, sums);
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

  /** The loops are kept short, so that many of their cache misses overlap. */
  private void gather(Swarm swarm, int[] slots, int first, int count) {
    long[] tags = swarm.tags;
    for (int jumper = 0; jumper < count; jumper++) {
      ids[jumper] = Swarm.idOf(tags[slots[first + jumper]]);
    }
    int[] state = swarm.state;
    for (int jumper = 0; jumper < count; jumper++) {
      copy(state, Lanes.offsetOf(slots[first + jumper]), own, Lanes.offsetOf(jumper) - ORIGIN);
    }
  }

  private static void copy(int[] from, int read, int[] to, int write) {
    for (int field = 0; field < BLOCK; field += WIDTH) {
      to[write + field] = from[read + field];
    }
  }

  /** Draws each jumper's words, and books its next jump. */
  private void draw(Swarm swarm, int tile, int[] slots, int first, int count, int step) {
    System.arraycopy(ids, 0, drawn.words, 0, count);
    drawn.draw(count, step);
    noise.findAngles(count);
    int due = 0;
    for (int jumper = 0; jumper < count; jumper++) {
      int next = step + JumpClock.stepsToNextJump(clock, drawn.words[JumpWords.WAIT + jumper]);
      int slot = slots[first + jumper];
      swarm.tags[slot] = Swarm.tag(ids[jumper], next);
      scratch[due] = slot;
      due += agenda.dueInEpoch(next);
    }
    agenda.enter(tile, scratch, due, swarm.tags);
  }

  private void hold(int[] slots, int first, int count) {
    if (held + GROUP > heldSlots.length) {
      heldSlots = Arrays.copyOf(heldSlots, held + held / 2 + GROUP);
      heldBlocks = Arrays.copyOf(heldBlocks, Batch.FIELDS * heldSlots.length);
    }
    System.arraycopy(slots, first, heldSlots, held, count);
    Arrays.fill(heldSlots, held + count, held + Lanes.padded(count), NOBODY);
  }

  /**
   * Gives a block of jumpers their new attitudes, and holds them. Unused lanes are worked on too,
   * but are never committed.
   */
  private void turn(int block) {
    leading.solve(sums, own, block * BLOCK, means);
    System.arraycopy(own, block * BLOCK, heldBlocks, Batch.FIELDS * held, QW);
    noise.apply(block * WIDTH, means, heldBlocks, Batch.FIELDS * held);
    held += WIDTH;
  }
}
